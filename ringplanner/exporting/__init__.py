"""Files for other people and programs.

The rest uses `design_files` and `network_files`, which choose a writer by the extension, and `sheets`.
"""
