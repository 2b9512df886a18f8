"""Change over time: periods, realignments and the nodes that move."""
