"""What a file says (`source`) and what was assumed in reading it (`report`). Every reader uses these."""
