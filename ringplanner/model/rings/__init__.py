"""Working on a network's rings: their types, shapes and slots, and locking them."""
