"""Periodic tests: on which dates to test each component of a standby system."""
