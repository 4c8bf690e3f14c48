"""Importing in the window: the commands, and the dialog that previews the result."""
