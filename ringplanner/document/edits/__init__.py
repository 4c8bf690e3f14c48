"""Edits: pure functions from a network to a network."""
