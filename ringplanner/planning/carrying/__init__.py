"""Ways for what no ring protects: spare slots, systems and wavelengths. The planner uses `ways`."""
