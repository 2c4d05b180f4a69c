"""The TABLE_ functions, which pick from, reshape and describe any table, and the TEXT_ functions."""
