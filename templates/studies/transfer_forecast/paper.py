"""The paper's forecast and its counts of hits, checked against each other."""

from quantsheet.templates.kit import (
    Columns,
    Comparison,
    Figure,
    Figures,
    Paper,
    Printed,
    Result,
)

_ROUTES = 15 * 14
_IN_THE_TEXT = {5: ("56", "20"), 10: ("82", "32"), 15: ("96", "39"), 20: ("122", "51")}


def _cell_hits(per_cent: int) -> str:
    return f"INDEX(paper_hits,{1 + per_cent // 5},2)"


PAPER = Paper(
    [
        Comparison("Table 2. Totals", "table-2-totals.csv", "out_paper_shares"),
        Figures(
            "In the text",
            [
                Figure("All transfers", "69494", "out_paper_shares[Total, Inflow]"),
                *(
                    Figure(f"Routes within {within}%", count, _cell_hits(within), "erratum")
                    for within, (count, _) in _IN_THE_TEXT.items()
                ),
                *(
                    Figure(f"Per cent of routes within {within}%", share, f"100*{_cell_hits(within)}/{_ROUTES}")
                    for within, (_, share) in _IN_THE_TEXT.items()
                ),
            ],
            note="Recomputed from Table 3. The weights and the hits themselves need data that are not printed.",
        ),
    ],
    workings=[
        Printed("forecast", "Table 2 as printed", "table-2.csv"),
        Result("paper_shares", "Its flows and shares", "TRANSFER_SHARES(paper_forecast)"),
        Printed("hits", "Table 3 as printed", "table-3.csv"),
        Columns(
            "paper_hit_shares",
            "Table 3 as shares",
            {
                "Tolerance": "paper_hits[Tolerance]",
                "Cells": f"paper_hits[Cells]/{_ROUTES}",
                "Inflows": "paper_hits[Inflows]/15",
                "Outflows": "paper_hits[Outflows]/15",
            },
            "fixed",
            formats={"*": "0%"},
        ),
    ],
)
