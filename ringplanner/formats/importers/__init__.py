"""Reading other tools' files.

`reading` tells the formats apart and hands each to its reader. Every reader fills a `Source`, and
`assembly` makes one network of all the sources.
"""
