"""How long the families take, in seconds, for the estimates of work."""

# Per value, for the families that differ from the usual by much.
_USUAL = 1e-7
_FITTING = {"t": 1e-6, "f": 1.2e-5, "dagum": 1.2e-6, "singh_maddala": 1.2e-6, "gpd": 4e-7, "gev": 3e-5, "stable": 1e-5}
_EVALUATING = {"t": 6e-7, "gamma": 1.1e-6, "chi_square": 1.1e-6, "f": 4.5e-6, "stable": 2e-5}

_VALUES_PER_FIT = 50  # what the steps of a search cost beside the sample itself
_STABLE_FIT = 0.03


def fitting_seconds(family: str, size: float) -> float:
    return _STABLE_FIT * (family == "stable") + _FITTING.get(family, _USUAL) * (size + _VALUES_PER_FIT)


def evaluating_seconds(family: str, size: float) -> float:
    """To draw a sample and find its probabilities, or to find as many quantiles."""
    return _EVALUATING.get(family, _USUAL) * size
