"""What fits share: design matrices, least squares, Newton's method, p-values and coefficient tables."""
