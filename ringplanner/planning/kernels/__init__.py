"""The hot loops, in the subset of Python that Numba compiles.

A kernel allocates nothing and only indexes the arrays it is given, so the same code gives the same
results interpreted or compiled. `runner.Kernel` starts it interpreted and switches when it can.
"""
