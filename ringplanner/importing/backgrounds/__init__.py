"""Maps and pictures to draw under a network. The rest uses `files`."""
