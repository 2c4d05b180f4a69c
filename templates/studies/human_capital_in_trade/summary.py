"""How skilled the labour behind trade is, for the Summary and the report."""

from quantsheet.templates.kit import DECIMAL_2, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import first, heading, last

_DEMANDS = {"home": "home demand", "exports": "exports", "imports": "imports"}
_ROLES = {"output": 4, "home": 5, "exports": 6, "imports": 7, "high": 8, "low": 10}

FACTS = {
    "first_year": first("out_content_years[Year]"),
    "last_year": last("out_content_years[Year]"),
    **{name: last(f"out_content_years[High skill in {demand}]") for name, demand in _DEMANDS.items()},
    **{f"{name}_before": first(f"out_content_years[High skill in {name}]") for name in ("exports", "imports")},
    **{f"tradable_{name}": last(f"out_tradables_years[High skill in {demand}]") for name, demand in _DEMANDS.items()},
    "ratio": last("out_content_years[Leontief's ratio]"),
    "lean": "ROUND(fact_ratio,2)-1",
    **{f"{name}_heading": heading("in_sectors", column) for name, column in _ROLES.items()},
}

SUMMARY = Summary(
    answer=[
        "In {last_year:period}, high-skilled workers gave {exports:.1%} of the hours behind exports, {imports:.1%} of "
        "those behind imports and {home:.1%} of those behind home demand, suppliers included.",
        Sentence(
            "Imports are {lean:more|less} skill-intensive than exports: they embody {ratio:.2f} times as many "
            "high-skilled hours per low-skilled hour.",
            "fact_lean<>0",
            "Imports and exports are equally skill-intensive, by their high-skilled hours per low-skilled hour.",
        ),
        Sentence(
            "In {first_year:period} the high-skilled share was {exports_before:.1%} in exports and "
            "{imports_before:.1%} in imports.",
            "fact_first_year<>fact_last_year",
        ),
        "For tradable products alone, the shares of {last_year:period} are {tradable_exports:.1%} in exports, "
        "{tradable_imports:.1%} in imports and {tradable_home:.1%} in home demand.",
    ],
    figures=[
        *(
            KeyFigure(f"High skill in {demand}", name, "0.0%", "of hours, {last_year:period}")
            for name, demand in _DEMANDS.items()
        ),
        KeyFigure("Leontief's ratio", "ratio", DECIMAL_2, "imports over exports"),
    ],
    chart=Chart(
        "High-skilled labour",
        "line",
        [
            Series(f"out_content_years[High skill in {demand}]", name=demand.capitalize(), look="both")
            for demand in _DEMANDS.values()
        ],
        "Year",
        "Share of the hours embodied",
    ),
    assumed=[
        "Imports are given the hours that making them at home would take, not those worked abroad.",
        Sentence(
            "Columns go by position: {output_heading:label} is output, {home_heading:label} home demand, "
            "{exports_heading:label} exports and {imports_heading:label} imports; {high_heading:label} has the "
            "high-skilled hours and {low_heading:label} the low-skilled.",
            "AND(NOT(fact_example),ROWS(out_hours)>1)",
        ),
    ],
)

METHOD = (
    "Leontief's inverse of each year's table of domestic deliveries gives the output that a final demand calls for in "
    "every industry. Multiplied by the hours of each skill per unit of output, that gives the hours embodied in home "
    "demand and exports, and those that imports would take at home. Each industry is assumed to use one technology "
    "for all its customers. Leontief's ratio divides the high-skilled hours per low-skilled hour in imports by the "
    "same in exports. The figures are accounting results, and have no sampling error."
)
