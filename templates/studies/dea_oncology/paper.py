"""The printed tables against each other, and against ratios that were rebuilt from them."""

from quantsheet.templates.kit import Columns, Comparison, Highlight, Paper, Printed, Result
from quantsheet.templates.kit.phrases import column_span

_RATIOS = ("Patients per bed", "Patients per doctor", "New cases per doctor")
_MODEL = f"{column_span('paper_ratios', 1, 4)},{column_span('paper_ratios', 5, 5)}"
_SLACKS = {f"Slack {ratio.lower()}": ratio for ratio in _RATIOS[1:]}
_FITTED = "The ratios were rebuilt from these very tables, so closeness is a fit and no proof."

PAPER = Paper(
    [
        Comparison(
            "Table 1. Scale efficiency, from the printed scores",
            "table-1.csv",
            {"Scale efficiency": "out_classified[Scale efficiency]"},
            tolerance=0.015,
            note="Within 0.015, which the rounding of the scores to two decimals allows.",
        ),
        Columns(
            "letters",
            "Table 1. Returns to scale, from the printed scores",
            {
                "Province": "out_classified[#labels]",
                "Printed": "paper_table_1[Returns]",
                "Recomputed": "UPPER(LEFT(out_classified[Returns to scale],1))",
                "Agreement": 'IF(out_letters[Printed]=out_letters[Recomputed],"same","undecided")',
            },
            "fixed",
            shades=[Highlight('@="undecided"', "bad")],
            note="Podkarpackie has 0.94 three times, so two decimals cannot tell its returns.",
        ),
        Comparison(
            "Table 1. Slacks, as total less radial change in Table 2",
            "table-1.csv",
            {slack: f"out_implied[{ratio}]" for slack, ratio in _SLACKS.items()},
            tolerance=0.15,
            note="Within 0.15, which three figures rounded to one decimal allow.",
        ),
        Comparison(
            "Table 2. Scores and cuts, on the rebuilt ratios",
            "table-2.csv",
            {
                "CRS": "out_rebuilt[Score]",
                **{f"{ratio} total": f"out_cuts_{number}[Total change]" for number, ratio in enumerate(_RATIOS, 1)},
            },
            "differs",
            note=_FITTED,
        ),
        Comparison(
            "Table 3. Resources required, on the rebuilt ratios",
            "table-3.csv",
            {heading: f"out_rebuilt[{heading}]" for heading in ("Beds required", "Doctors required")},
            note=_FITTED,
        ),
        Comparison(
            "Table 3 against the doctors that would meet both targets",
            "table-3.csv",
            {"Doctors required": "out_rebuilt_largest[Doctors required]"},
            "differs",
            note="The printed numbers bring each score to 1, but leave the slack on new cases per doctor in place.",
        ),
    ],
    workings=[
        Printed("table_1", "Table 1 as printed", "table-1.csv"),
        Printed("table_2", "Table 2 as printed", "table-2.csv"),
        Printed("ratios", "The rebuilt ratios", "standin-ratios.csv"),
        Printed("resources", "Beds and doctors as printed", "resources.csv"),
        Result("classified", "Returns to scale from the printed scores", "DEA_CLASSIFY(paper_table_1)"),
        Columns(
            "implied",
            "Total less radial change",
            {
                "Province": "paper_table_1[#labels]",
                **{
                    ratio: f"IFERROR(paper_table_2[{ratio} total]-paper_table_2[{ratio} radial],0)"
                    for ratio in _SLACKS.values()
                },
            },
            "fixed",
            lookup=True,
        ),
        Result("cuts", "Targets on the rebuilt ratios", f'DEA({_MODEL},"show=targets")'),
        *(
            Result(f"cuts_{number}", ratio, f'TABLE_ROWS(out_cuts,"Variable","{ratio}")')
            for number, ratio in enumerate(_RATIOS, 1)
        ),
        *(
            Result(
                name,
                f"Resources by the {method} ratio",
                f'DEA_RESOURCES({_MODEL},paper_resources,"1;2;2","crs","{method}")',
            )
            for name, method in (("rebuilt", "first"), ("rebuilt_largest", "largest"))
        ),
    ],
    note="The paper does not print its ratios. These figures rest on its printed results, so your data do not "
    "change them.",
)
