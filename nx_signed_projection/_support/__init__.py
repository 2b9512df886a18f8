"""Errors, checks and services that every stage uses."""
