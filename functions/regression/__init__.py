"""Least squares, on cross-sections and panels."""
