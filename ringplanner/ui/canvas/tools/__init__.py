"""The canvas tools, one in each file. The canvas forwards its events to one of them."""
