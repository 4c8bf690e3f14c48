"""Maps, whose points are sites and whose lines are fibre. Only `reading` uses this."""
