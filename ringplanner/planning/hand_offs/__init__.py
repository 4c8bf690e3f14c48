"""Services that no one ring can hold. The rest uses `parts` to plan them, and `new_links` to cure them."""
