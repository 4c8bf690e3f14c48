"""A design as bars, as a stack of rings, and as one ring's circle and slots."""
