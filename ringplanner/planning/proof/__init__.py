"""Raising the bound by column generation, and rounding its solution to a design.

The optimiser uses `prover`. Importing it loads HiGHS.
"""
