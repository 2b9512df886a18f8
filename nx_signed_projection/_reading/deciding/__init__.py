"""From a table to a decision: which column is what."""
