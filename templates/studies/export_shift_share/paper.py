"""The country effects that the text quotes, against the growth rates that it quotes."""

from quantsheet.templates.kit import (
    PERCENT,
    Figure,
    Figures,
    Paper,
    Printed,
)


def quoted_effect(country: str) -> str:
    """In per cent: the country's growth over the whole period less the EU's, spread evenly over the 13 years."""
    growth = "paper_quoted[Export growth 2002-2015: {}, Value]"
    return f"100*({growth.format(country)}-{growth.format('EU-25 total')})/13"


SLOVAKIA, IRELAND = quoted_effect("Slovakia (highest)"), quoted_effect("Ireland (lowest)")
PAPER = Paper(
    [
        Figures(
            "Country effects, in per cent",
            [
                Figure("Slovakia", "20.3", SLOVAKIA, "differs"),
                Figure("Ireland", "-4.9", IRELAND, "differs"),
                Figure("The gap between them", "25.2", f"{SLOVAKIA}-{IRELAND}"),
            ],
            note="Recomputed from the quoted growth rates as the span static annual. A reference growth near 59.4%, "
            "not the quoted 62.16%, would give both figures.",
        ),
        Printed("quoted", "Figures quoted in the text", "figures-quoted-in-text.csv", formats={"Value": PERCENT}),
    ],
    note="The paper prints neither its data nor a table of results, so only the figures in its text can be compared.",
)
