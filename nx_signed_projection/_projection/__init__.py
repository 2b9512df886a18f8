"""The public projection functions and their results."""
