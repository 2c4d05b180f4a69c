"""Tail risk and correlated simulation."""
