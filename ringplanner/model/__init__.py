"""Networks and designs as immutable values, with their checks. Any package may use any of it."""
