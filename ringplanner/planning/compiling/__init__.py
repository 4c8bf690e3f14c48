"""Building, caching and calling kernels: the hot loops, in the subset of Python that Numba compiles.

A kernel lives in a `*_kernel.py` beside the code that drives it, where `registry` finds it. It allocates
nothing and only indexes the arrays it is given, so it gives the same results interpreted or compiled.
Drivers use `arrays` and `runner.Kernel`. The window and the self-test use `cache`.
"""
