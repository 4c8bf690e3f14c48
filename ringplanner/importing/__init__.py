"""Making a network of other people's files, in two steps that the rest may call with `options`.

`reading` tells the formats apart and hands each to `tables`, `maps` or `tools`, which say what the file
holds. Then `assembly.assembler` makes one network of it all, with `topology` for the lines of maps.
`backgrounds` reads the same maps, and pictures, to draw under a network.
Pasting into a table also uses the limits in `decoding.limits` and `tables.grids`.
"""
