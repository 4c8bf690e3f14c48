"""Pieces of sentences (`words`, `lengths`) and names that are not yet taken (`names`). For any package."""
