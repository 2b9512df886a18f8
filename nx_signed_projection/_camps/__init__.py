"""Camps from the votes themselves: parts, a pooled test, a mixture, and the tree they make."""
