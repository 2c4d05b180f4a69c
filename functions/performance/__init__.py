"""Returns, and how well a fund earned them."""

VOCABULARY = {
    "basis": (
        "returns uses the standard deviation and beta of the returns, and only the mean of rf; excess uses those of "
        "the excess returns, r - rf in each period."
    ),
    "weights": "A weight per asset, matched by name or else by position; negative if short. Only proportions matter.",
}
