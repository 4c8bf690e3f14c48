"""Turning a network into a design. `planner.make_design` is one run, and the folders are its steps:

routing, chains, paper, then under `optimiser` detours, search and proof, and last building.

Besides `planner`, other packages use only `routing`, to show routes while the user edits, and `compiling`.
"""
