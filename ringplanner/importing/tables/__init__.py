"""Spreadsheets and delimited text: `grids` gives cells, `locating` finds each `table`, and `rows` reads it.

The import dialog also uses `table` and `columns`, to let the user say what a column is.
"""
