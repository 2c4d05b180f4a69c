"""Rankings of objects by several criteria."""
