"""Choices under several criteria: AHP, fuzzy ratings and staged plans."""
