"""The TABLE_ functions, which pick from, reshape and describe any table, and the TEXT_ functions."""

VOCABULARY = {
    "pieces": "The columns into which each text is cut, for CONCAT to join: Excel shows 255 characters of one.",
}
