"""Life tables, annuities and decrements."""
