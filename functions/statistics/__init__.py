"""Descriptive statistics, tests and table handling that every field may use."""
