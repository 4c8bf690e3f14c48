"""Ring Planner's own files: the project, the design and the catalogue, and safe reading and writing.

The rest may use every module here.
"""
