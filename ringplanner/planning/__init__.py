"""Turning a network into a design. `planner.make_design` is one run, and the folders are its steps.

They are routing, chains and paper; then under `optimiser` detours, search, proof and `added_fibre`; and last
building. Besides `planner`, other packages use only `compiling`, and `routing` to show routes in the editor.
"""
