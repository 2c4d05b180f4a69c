"""How old the populations are by each measure, for the Summary and the report."""

from quantsheet.templates.kit import Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_largest, at_smallest, heading

COMPARED = Chart("Share of the old", "column", "out_compared", "Population", "Share of both sexes")


def _mean(column: str) -> str:
    return f"SUMPRODUCT(IFERROR({column},0))/COUNT({column})"


def _facts_of(measure: str) -> dict[str, str]:
    names, shares = f"out_{measure}[1]", f"out_{measure}[Share of both sexes]"
    return {
        measure: _mean(shares),
        f"{measure}_count": f"COUNT({shares})",
        f"{measure}_oldest": at_largest(names, shares),
        f"{measure}_youngest": at_smallest(names, shares),
        f"{measure}_most": at_largest(shares, shares),
        f"{measure}_least": at_smallest(shares, shares),
        f"{measure}_gap": "100*" + _mean(f"out_{measure}[Gap]"),
    }


def _sentence(measure: str, opening: str) -> Sentence:
    """The measure's name takes the place of @."""
    several = (
        "the share of the old runs from {@_least:.1%} ({@_youngest:label}) to {@_most:.1%} ({@_oldest:label}), and on "
        "average the women's share less the men's is {@_gap:+.1f} points."
    )
    one = "{@:.1%} of people are old, and the women's share less the men's is {@_gap:+.1f} points."
    several, one = (f"{opening}, {text}".replace("@", measure) for text in (several, one))
    return Sentence(several, f"fact_{measure}_count>1", one)


FACTS = {
    **_facts_of("traditional"),
    **_facts_of("prospective"),
    **_facts_of("unhealthy"),
    "women": _mean("out_traditional[Women among the old]"),
    "women_age": _mean("out_prospective[Women's threshold]"),
    "men_age": _mean("out_prospective[Men's threshold]"),
    "several": "ROWS(out_traditional)>2",
    "women_heading": heading("in_populations", 3),
    "men_heading": heading("in_populations", 4),
}

_BASIS = "{several:mean of the populations|of both sexes}"

SUMMARY = Summary(
    answer=[
        _sentence("traditional", "If old age begins at {old_age}"),
        "By that measure women make up {women:.1%} of the old{several: on average|}.",
        _sentence("prospective", "If it begins with {remaining} years of life left"),
        "That prospective threshold is {women_age:.1f} years for women and {men_age:.1f} for men{several: on "
        "average|}.",
        _sentence("unhealthy", "If it begins where healthy life ends"),
    ],
    figures=[
        KeyFigure("Old from age {old_age}", "traditional", "0.0%", _BASIS),
        KeyFigure("Women among the old", "women", "0.0%", "from age {old_age}"),
        KeyFigure("Old with {remaining} years left", "prospective", "0.0%", _BASIS),
        KeyFigure("Past healthy life", "unhealthy", "0.0%", _BASIS),
    ],
    chart=COMPARED,
    assumed=[
        Sentence(
            "Columns go by position: {women_heading:label} is the number of women, and {men_heading:label} that of "
            "men.",
            'AND(NOT(fact_example),INDEX(out_traditional,2,1)<>"all")',
        ),
        "People are spread evenly within an age group that a threshold cuts.",
        Sentence("Averages count each population once, whatever its size.", "fact_several"),
    ],
)

METHOD = (
    "The old are counted by sex under three thresholds: a fixed age; the prospective age, at which life expectancy "
    "falls to a given number of years; and healthy life expectancy at birth. The prospective age is interpolated "
    "linearly between age groups, and the group that a threshold cuts is divided in proportion. Where death rates are "
    "given, a period life table supplies the life expectancy. The shares come from head counts, and are given without "
    "sampling error."
)
