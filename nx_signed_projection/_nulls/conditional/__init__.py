"""The conditional null: each item's counts are kept exactly, and each node's on average."""
