"""Positions, colours and plots."""
