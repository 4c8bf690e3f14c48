"""Networks and designs as immutable values."""
