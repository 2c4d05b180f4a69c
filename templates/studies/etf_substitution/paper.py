"""The paper's totals, shares and projections, recomputed from its Tables 2 and 3."""

from quantsheet.templates.kit import (
    Figure,
    Figures,
    Paper,
    Printed,
    Result,
)

_MARCH_2017, _FEBRUARY_2020, _FEBRUARY_2022 = 199, 234, 258  # September 2000 is month 1
_CLASS_TOTALS = {"domestic equity": "8481", "international equity": "2939", "bond": "4241", "hybrid": "1439"}
_LAST_SHARES = {"total": "14.0", "domestic equity": "20.3", "international equity": "19.8", "bond": "11.0"}


def _per_cent(market: str, month: int) -> str:
    midpoint = f"paper_curves[{market}, Midpoint]"
    number = f"12*(LEFT({midpoint},4)-2000)+RIGHT({midpoint},2)-8"
    return f"100*INDEX(SUBSTITUTION_CURVE({month},{number},paper_curves[{market}, Duration]),2,2)"


def _total(row: int) -> str:
    return f"(INDEX(paper_assets,{row},2)+INDEX(paper_assets,{row},3))"


PAPER = Paper(
    [
        Figures(
            "Table 2. Net assets in billions of dollars, shares and growth in per cent",
            [
                Figure("Total, September 2000", "7318", _total(2)),
                Figure("Total, March 2017", "19765", _total(3)),
                Figure("Growth of the total", "170", f"100*({_total(3)}/{_total(2)}-1)"),
                Figure("Growth of mutual funds", "133.8", "100*out_paper_growth[Mutual funds, Total growth]"),
                Figure("Growth of ETFs", "5482", "100*out_paper_growth[ETFs, Total growth]", tolerance=6),
                Figure("ETFs' share, September 2000", "0.7", "100*out_paper_shares[ETFs, First]"),
                Figure("ETFs' share, March 2017", "14.0", "100*out_paper_shares[ETFs, Last]"),
                Figure("Growth of that share", "1967", "100*out_paper_shares[ETFs, Total growth]", tolerance=2),
                Figure("Growth of mutual funds' share", "-13.4", "100*out_paper_shares[Mutual funds, Total growth]"),
                Figure("Mutual funds of all classes", "16991", "SUM(paper_classes[Mutual funds])", tolerance=2.5),
                *(
                    Figure(f"Total, {name}", total, f"paper_classes[{name}, Mutual funds]+paper_classes[{name}, ETFs]")
                    for name, total in _CLASS_TOTALS.items()
                ),
            ],
            note="Three figures are allowed the play that their rounded inputs leave.",
        ),
        Figures(
            "ETFs' share in March 2017 against the curves of Table 3, in per cent",
            [
                Figure(market.capitalize(), share, _per_cent(market, _MARCH_2017), "differs")
                for market, share in _LAST_SHARES.items()
            ],
            note="Every curve lies above the last observed share, so the projections start too high.",
        ),
        Figures(
            "Projections in the text against the curves of Table 3, in per cent",
            [
                Figure("Total, February 2020", "30", _per_cent("total", _FEBRUARY_2020), "differs"),
                Figure("Total, February 2022", "35", _per_cent("total", _FEBRUARY_2022), "differs"),
                Figure("Domestic equity, February 2020", "35", _per_cent("domestic equity", _FEBRUARY_2020), "differs"),
                Figure("International equity, February 2020", "50", _per_cent("international equity", _FEBRUARY_2020)),
                Figure("Bond, February 2020", "40", _per_cent("bond", _FEBRUARY_2020), "erratum"),
            ],
            note="The figures that differ are nearer the curves' values for December.",
        ),
    ],
    workings=[
        Printed("assets", "Table 2 as printed: net assets", "net-assets.csv"),
        Printed("classes", "Table 2 as printed: March 2017 by class", "net-assets-by-class.csv"),
        Printed("curves", "Table 3 as printed, with durations in months", "table-3.csv"),
        Result("paper_growth", "Growth of net assets", "GROWTH_TABLE(paper_assets)"),
        Result("paper_shares", "Growth of shares", "GROWTH_TABLE(ROW_SHARES(paper_assets))"),
    ],
)
