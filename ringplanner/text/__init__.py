"""Pieces of sentences (`words`) and names that are not yet taken (`names`). Any package may use them."""
