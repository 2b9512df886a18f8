"""From bytes to a table, to one decision on its columns, to ties, to a graph."""
