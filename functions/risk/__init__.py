"""Tail risk and simulated risk. Losses are positive."""

VOCABULARY = {
    "level": "0.95 means the worst 5% of periods.",
    "returns": "Returns per period, as fractions; blanks are skipped.",
    "side": "lower measures falls, as positive losses; upper measures rises.",
    "threshold": "The quantile of the losses at which the Pareto tail starts.",
}
