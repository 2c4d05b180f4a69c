"""Formulas that the study applies both to the user's data and to the paper's."""

from quantsheet.templates.kit.phrases import below_heading, inner_cells

MARKETS = "Cereals, Fruit and vegetables, Wine, Milk, Beef, Pigs/poultry/bees"


def sector_totals(spending: str, crop_markets: str) -> dict[str, str]:
    """Each country's spending on the first `crop_markets` columns, on the rest, and on all."""
    amounts = f"IF(ISNUMBER({inner_cells(spending)}),{inner_cells(spending)},0)"
    place = f"COLUMN({spending}[#headings])-MIN(COLUMN({spending}))"
    crops, livestock, total = (
        f"MMULT({amounts},TRANSPOSE(1*({place}{test})))" for test in (f"<={crop_markets}", f">{crop_markets}", ">0")
    )
    return {"Country": below_heading(spending, 1), "Crops": crops, "Livestock": livestock, "All markets": total}


def weighted(overview: str, column: int) -> str:
    """A column's mean, weighted by spending."""
    spending = below_heading(overview, 2)
    return f"SUMPRODUCT({spending},{below_heading(overview, column)})/SUM({spending})"


def pooled(overview: str, column: int) -> str:
    """A ratio of spending to something else for all countries together, with each denominator implied by its row."""
    return f"SUM({overview}[2])/SUMPRODUCT({overview}[2]/{overview}[{column}])"
