"""The fibre plant in numbers, and each lightpath's default route or the reason why it has none.

The rest uses `plant` and `router`. Kernels use `paths_kernel`.
"""
