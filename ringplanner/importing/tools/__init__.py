"""The files of other planning and graph tools, a module for each. Only `reading` uses these."""
