"""Redundancy allocation: which components, and how many, to put in each subsystem."""
