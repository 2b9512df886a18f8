"""Readers of vote and rating files, and writers for Gephi."""
