"""The paper's tables, recomputed from its scaled values."""

from quantsheet.templates.kit import Columns, Comparison, Figure, Figures, Paper, Printed, Result

_VARIABLES = ["Region", "X1", "X2", "X3", "X4", "X5"]
_FROM_TWO_DECIMALS = 0.005
_GROUPS = 'TABLE_COLUMNS(out_paper_groups_q,"Group"),TABLE_COLUMNS(out_paper_groups_d,"Group")'

PAPER = Paper(
    [
        Figures(
            "Spearman's correlation of the two methods",
            [
                Figure("With the printed d", "0.98088", "out_paper_spearman[Q, Printed d]", "erratum"),
                Figure("With d corrected", "0.98088", "out_paper_spearman[Q, Correct d]", "erratum"),
            ],
            note="The printed figure equals 1 - 6 × 13 / 4080, and 13 is the sum of the differences between groups.",
        ),
        Comparison(
            "Table 1. Q",
            "table-1.csv",
            {"Q": "out_paper_q[Score]"},
            note="X3 is a total, so the national row sets its maximum and holds every region to 0.44 or less.",
        ),
        Comparison(
            "Table 2. d, with unemployment as a cost",
            "table-2.csv",
            {"d": "out_paper_correct[Score]"},
            "erratum",
            tolerance=_FROM_TWO_DECIMALS,
        ),
        Comparison(
            "Table 2. d, with unemployment as a benefit",
            "table-2.csv",
            {"d": "out_paper_reversed[Score]"},
            tolerance=_FROM_TWO_DECIMALS,
            note="To within 0.005, since the inputs are printed to two decimals.",
        ),
        Comparison(
            "Table 3. Groups",
            "table-3.csv",
            {"Group by Q": "out_paper_groups_q[Group]", "Group by d": "out_paper_groups_d[Group]"},
            note="The paper states no limits. Those used here were fitted to this table, so the match proves little.",
        ),
    ],
    workings=[
        Printed("table_1", "Table 1 as printed", "table-1.csv", columns=_VARIABLES),
        Printed("regions", "Its 16 regions", "regions.csv"),
        Printed("table_2", "Table 2 as printed", "table-2.csv"),
        Result("paper_q", "Q", "SYNTHETIC_INDEX(paper_table_1)"),
        Result("paper_correct", "d, with unemployment as a cost", 'HELLWIG(paper_regions,"max","ddof=1")'),
        Result(
            "paper_reversed",
            "d, with unemployment as a benefit",
            'HELLWIG(paper_regions,"max,min,max,max,max","ddof=1")',
        ),
        Columns(
            "paper_scores",
            "The regions' scores",
            {
                "Region": "paper_regions[Region]",
                "Q": "out_paper_q[Score]",
                "Printed d": "paper_table_2[d]",
                "Correct d": "out_paper_correct[Score]",
            },
            "fixed",
            lookup=True,
        ),
        Result("paper_spearman", "Spearman's correlations", 'RANK_AGREEMENT(out_paper_scores,"show=matrix")'),
        Result(
            "paper_groups_q",
            "Groups by Q",
            'RANK_GROUPS(TABLE_COLUMNS(out_paper_scores,"Q"),"breaks",{0.55,0.45,0.35,0.25,0.15})',
        ),
        Result("paper_groups_d", "Groups by the printed d", 'RANK_GROUPS(paper_table_2,"breaks",{0.4,0.3,0.2,0.15})'),
        Result("paper_moves", "Differences between the groups", f'GROUP_AGREEMENT({_GROUPS},"differences")'),
    ],
)
