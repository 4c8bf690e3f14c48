"""The map of the network: `view` shows it, `editable_map` adds what tools need, `canvas` runs the tools.

The rest uses `canvas`.
"""
