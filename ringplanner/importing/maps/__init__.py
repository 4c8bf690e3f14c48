"""Maps, whose points are sites and whose lines are fibre.

A reader for each format gives layers. `attribute_tables` makes tables of those, so that their columns are
chosen like any others, and `features` reads such a table. `reading`, `backgrounds` and `assembly` use this.
"""
