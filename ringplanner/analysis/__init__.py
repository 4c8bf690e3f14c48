"""Judging a design: whether it is sound, what it survives, and what it needs and costs.

The rest may use every module here. Nothing here imports the planner.
"""
