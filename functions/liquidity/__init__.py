"""Market liquidity from single trades."""

VOCABULARY = {
    "trades": (
        "A row per trade: ticker (optional), time, price, volume, and optionally bid and ask, or low and high. "
        "Columns are identified by their headings, else in that order; a date column is added to a time of day."
    ),
    "method": (
        "tick classifies by the last price change; quote by the side of the midpoint; lee_ready is quote, with tick "
        "at the midpoint; emo buys at the ask and sells at the bid, with tick elsewhere."
    ),
}
