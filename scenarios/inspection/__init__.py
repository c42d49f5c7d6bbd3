"""Inspection planning: which methods to use in each window of time."""
