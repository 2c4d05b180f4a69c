"""Components, factors, maps and distances."""
