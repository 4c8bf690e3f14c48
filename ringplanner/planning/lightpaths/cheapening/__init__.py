"""The search in money: chains, their routes and their closing lightpaths. The rest uses `cheapener`."""
