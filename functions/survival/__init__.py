"""Durations with censoring and competing risks."""
