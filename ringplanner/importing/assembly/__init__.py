"""One network from many sources: names matched, directions paired, routes found.

The rest uses `assembler`.
"""
