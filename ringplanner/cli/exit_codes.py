"""What the process tells its caller."""

DONE, INCOMPLETE, REFUSED, INTERRUPTED = 0, 1, 2, 130
