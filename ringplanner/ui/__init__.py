"""The window. The command line uses `application` and `self_test`.

`window` wires together the `canvas`, the `panels` and the `commands`, which `menus` lists.
"""
