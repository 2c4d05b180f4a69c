"""Fitting, testing and resampling distributions."""
