"""Fault trees from Open-PSA files, and the problem that asks for a top event."""
