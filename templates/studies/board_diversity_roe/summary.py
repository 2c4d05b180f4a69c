"""The answer: how ROE goes with women's share, in all companies, in one sector and within a company."""

from quantsheet.templates.kit import AMOUNT, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import first, heading, last

SCATTER = Chart(
    "ROE against women's share in the sector {focus:label}, all years pooled",
    "scatter",
    [Series("out_points[ROE]", name="Company-years"), Series("out_points[Fitted]", look="line", name="Fitted line")],
    "Women's share of the seats",
    "ROE",
)

_MODELS = {"all": "all_4a", "lagged": "all_4b", "focus": "focus_4a", "within": "within"}
_POINTS = "+0.0;-0.0;0.0"


def of_slope(model: str, column: str) -> str:
    """The slope is a model's last row, whether it has a constant or not."""
    return last(f"out_{model}[{column}]")


def _finding(key: str, subject: str, when: str) -> Sentence:
    evidence = f"({{sided}} {{{key}_p:p}}, n = {{{key}_n:,.0f}})"
    return Sentence(
        f"{subject}, ten points more of women's share go with an ROE {{{key}_slope:abs .2f}} points "
        f"{{{key}_slope:higher|lower}} {when}, which is significant at the {{alpha:%}} level {evidence}.",
        f"fact_{key}_p<in_alpha",
        f"{subject}, women's share is not shown to go with ROE {when} at the {{alpha:%}} level {evidence}.",
    )


FACTS = {
    "sided": 'IF(in_tails=1,"one-sided","two-sided")',
    "columns": "COLUMNS(in_panel)",
    **{f"column_{column}": heading("in_panel", f"MIN({column},COLUMNS(in_panel))") for column in range(3, 9)},
    "companies": "ROWS(out_companies)-1",
    **{
        f"{name}_{part}": formula
        for name, pick in (("first", first), ("last", last))
        for part, formula in (
            ("year", pick("out_years[#labels]")),
            ("share", pick("out_shares[Both boards]")),
        )
    },
    **{f"{key}_slope": f"10*{of_slope(model, 'Estimate')}" for key, model in _MODELS.items()},
    **{f"{key}_p": of_slope(model, "p-value") for key, model in _MODELS.items()},
    **{f"{key}_n": of_slope(model, "n") for key, model in _MODELS.items()},
}

SUMMARY = Summary(
    answer=[
        "In {companies:,.0f} companies, women held {first_share:.1%} of the board seats in {first_year:period} and "
        "{last_share:.1%} in {last_year:period}.",
        _finding("all", "Over all companies", "in the same year"),
        _finding("lagged", "With a lag", "in the next year"),
        _finding("focus", "In the sector {focus:label}", "in the same year"),
        _finding("within", "With company and year effects and clustered errors", "within a company"),
    ],
    figures=[
        KeyFigure("Companies", "companies", AMOUNT, "{first_year:period} to {last_year:period}"),
        KeyFigure("Women's share of seats", "last_share", "0.0%", "in {last_year:period}"),
        KeyFigure("Slope, all companies", "all_slope", _POINTS, "ROE points per 10 points of share"),
        KeyFigure("Slope, {focus:label}", "focus_slope", _POINTS, "ROE points per 10 points of share"),
        KeyFigure("Slope, within a company", "within_slope", _POINTS, "ROE points per 10 points of share"),
    ],
    chart=SCATTER,
    assumed=[
        Sentence(
            "As in the paper, the p-values are one-sided, in the direction observed, and so half the usual ones; set "
            "the option tails to 2 for those.",
            "in_tails=1",
        ),
        Sentence(
            "The sector examined apart, {focus:label}, is the first in the panel; the option focus picks another.",
            "AND(fact_companies>0,in_focus=INDEX(in_panel,2,3))",
        ),
        Sentence(
            "The columns are read by position: {column_3:label} is the sector, {column_4:label} and {column_6:label} "
            "count women, {column_5:label} and {column_7:label} men, and {column_8:label} is ROE.",
            "AND(NOT(fact_example_panel),fact_columns>=8)",
        ),
        Sentence(
            "All but the last finding treat one company's years as independent, which overstates the evidence; the "
            "option errors can cluster them.",
            'OR(in_errors="classical",in_errors="hc3")',
        ),
        Sentence("The regressions have fixed effects: {effects}.", 'in_effects<>"none"'),
        "These are associations, and do not show that a board's make-up causes profitability.",
    ],
)
