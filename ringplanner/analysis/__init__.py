"""Judging a design. Nothing here imports the planner."""
