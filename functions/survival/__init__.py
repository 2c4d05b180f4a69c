"""Survival curves, tests and regressions for censored durations.

Registers are long and heavily tied, so everything works on counts per distinct time. That is why the estimators are
written by hand: statsmodels takes no frequencies in its tests and regressions, and lifelines breaks the ties between
competing risks at random.
"""

VOCABULARY = {
    "times": "How long each unit was observed, in any one unit of time; 0 or more.",
    "events": "1 or TRUE if the event ended that time, 0 or FALSE if the unit was censored.",
    "causes": (
        "The cause of each unit's exit, as a word or a number; a unit that has not left has the label in censored."
    ),
    "censored": "The label in causes that marks a censored unit, one with no exit.",
    "entries": (
        "Delayed entry (left truncation): when each unit came under observation, if later than 0; it is at risk only "
        "after that time."
    ),
    "at": "The times at which to read the curves. Every distinct time if omitted.",
    "points": (
        "For charts: if there are more distinct times, curves and steps are read at this many evenly spaced ones."
    ),
    "test": "logrank weights all times equally; gehan, breslow, tarone_ware and peto give early ones more weight.",
    "ties": "The approximation for events at the same time: efron, or the cruder breslow.",
    "x": "Explanatory variables, a column each; text becomes dummies against its first level.",
}
