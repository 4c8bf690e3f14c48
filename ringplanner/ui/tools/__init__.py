"""The canvas tools. The canvas forwards its events to one of them."""
