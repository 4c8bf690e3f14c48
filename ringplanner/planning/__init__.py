"""Turning a network into a design."""
