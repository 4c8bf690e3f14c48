"""Building blocks that know nothing of the window's layout. All of `ui` may use them."""
