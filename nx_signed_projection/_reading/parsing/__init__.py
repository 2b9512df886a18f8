"""From any source to a grid of cells."""
