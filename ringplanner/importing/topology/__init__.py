"""From lines on a map to links between sites and junctions. It knows positions, and no names.

`assembly` uses `plant`, `declared_ends`, `trenches` and the lengths in `flat`.
"""
