"""From a grid to a table: which rows are the header, and which the data."""
