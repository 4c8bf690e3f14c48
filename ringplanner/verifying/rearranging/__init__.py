"""Checking a design that retires rings, takes ADMs out or moves live services."""
