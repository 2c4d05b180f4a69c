"""Tail risk and simulated risk. Losses are positive."""

VOCABULARY = {
    "correlations": "The target correlations, matched to the variables by name or position; one triangle will do.",
    "level": "Confidence level; 0.95 means the worst 5% of periods.",
    "method": "rank reorders each column and so keeps its values; linear mixes the columns, which makes Pearson's "
    "correlations exact but keeps only normal marginals.",
    "moments": "truncated: given that the value lies in the interval; partial: integrals over it, not divided by its "
    "probability; uniform: as if all its values were equally likely.",
    "returns": "Returns per period, as fractions; blanks are skipped.",
    "side": "lower measures falls, as positive losses; upper measures rises.",
    "threshold": "The quantile of the losses at which the Pareto tail starts.",
}
