"""Drawing networks and rings with Qt, on the screen or into files. No widgets.

The window and the report may use every module here.
"""
