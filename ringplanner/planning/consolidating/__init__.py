"""Taking out ADMs and rings by moving live services. `frontier` has all that other packages use."""
