"""Unit roots, causality, cointegration, indices and forecasts."""
