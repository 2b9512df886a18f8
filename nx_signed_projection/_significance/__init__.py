"""Counts, tail probabilities and corrections for all pairs of rows."""
