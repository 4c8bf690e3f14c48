"""The map: where things lie, what is shown, and painting it."""
