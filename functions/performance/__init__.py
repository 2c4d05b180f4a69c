"""Returns, and how well a fund earned them."""

VOCABULARY = {
    "basis": "returns takes the deviation and beta of the returns, and of rf only the mean; excess takes those of the "
    "returns less rf, period by period.",
    "weights": "A weight per asset, matched by name or else by position; negative if short. Only proportions matter.",
}
