"""Market liquidity from single trades."""
