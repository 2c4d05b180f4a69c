"""Predicting a class, and judging the prediction."""
