"""Edits: pure functions from a network to a network. The window passes their results to the document."""
