"""A proved bound on the cost of any design. The planner uses `bound`."""
