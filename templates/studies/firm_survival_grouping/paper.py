"""What follows from the printed counts and p-values. The durations themselves are not printed."""

from quantsheet.templates.kit import Columns, Comparison, Figure, Figures, Paper, Printed, Result

# The merges that built C+F+N+S and P+R, and the pair test of the two, as printed in Tables 5 and 6.
_MERGE_P_VALUES = (0.9271, 0.9088, 0.4864, 0.2311, 0.0191)

PAPER = Paper(
    [
        Comparison("Table 2. Share closed", "table-2.csv", {"Closed, %": "100*out_paper_woe[Event rate]"}),
        Comparison(
            "Table 3. Weight of evidence",
            "table-3.csv",
            {
                "Share of closed, %": "100*out_paper_woe[Share of events]",
                "Share of active, %": "100*out_paper_woe[Share of non-events]",
                "WoE x 100": "100*out_paper_woe[WoE]",
            },
        ),
        Figures(
            "Information value",
            [
                Figure("18 sections", "0.236", "out_paper_woe[Total, IV]"),
                Figure("14 base categories", "0.236", 'WOE_TABLE(paper_sections,paper_merges,"information_value")'),
                Figure("6 groups", "0.227", 'WOE_TABLE(paper_sections,paper_groups,"information_value")'),
            ],
        ),
        Comparison(
            "Table 6. Holm's adjustment",
            "table-6.csv",
            {"Holm p": "out_paper_holm[Holm p-value]"},
            labels=2,
            by_position=True,
            note="These are the four largest of 21 p-values, so the other 17 do not affect their multipliers.",
        ),
        Figures(
            "Table 6. The last k-sample test",
            [
                Figure(
                    "p, printed as below",
                    "0.0001",
                    f"CHISQ.DIST.RT({'+'.join(f'CHISQ.INV.RT({p},1)' for p in _MERGE_P_VALUES)},5)",
                    "differs",
                )
            ],
            note="An approximation: the sum of the chi-squares of the five pair tests behind it. Only the durations "
            "could settle this, and the merge chosen would not change.",
        ),
    ],
    workings=[
        Printed("sections", "Counts as printed", "sections.csv"),
        Printed("merges", "Merges made beforehand", "preliminary-merges.csv"),
        Printed("groups", "Final groups", "final-groups.csv"),
        Printed("table_6", "Table 6 as printed", "table-6.csv"),
        Result("paper_woe", "Weight of evidence", "WOE_TABLE(paper_sections)"),
        Columns(
            "paper_holm",
            "Holm's adjustment",
            {
                "First": "paper_table_6[First]",
                "Second": "paper_table_6[Second]",
                "Holm p-value": "TABLE_VALUES(P_ADJUST(paper_table_6[Pair p]),1)",
            },
            "fixed",
        ),
    ],
)
