"""Growth, trade, production and demand."""
