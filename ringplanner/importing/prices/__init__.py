"""Price lists and stores. `finding` takes them out of a sheet, and `parts` and `spares` read their rows."""
