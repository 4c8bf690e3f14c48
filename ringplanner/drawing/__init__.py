"""Drawing networks and rings with Qt, on the screen or into files. No widgets."""
