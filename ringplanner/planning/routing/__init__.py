"""The fibre plant in numbers, and each lightpath's default route or the reason why it has none.

The rest uses `plant`, `router`, `causes`, `ways_back`, `forced_nodes` and `weak_points`.
Kernels use `paths_kernel`.
"""
