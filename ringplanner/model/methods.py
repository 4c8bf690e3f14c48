"""The planning methods, by the names that files and the command line use."""

METHODS = {"best": "Fewest ADMs", "rpa": "RPA", "rpa-load": "RPA by load", "trivial": "1+1"}
# What "best" is called where it minimises the cost.
LEAST_COST = "Least cost"
DEFAULT_METHOD = "best"
DEFAULT_TIME_LIMIT = 10.0
