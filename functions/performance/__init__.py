"""Returns, and how well a fund earned them."""
