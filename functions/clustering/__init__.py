"""Finding groups of similar objects, and judging them."""
