"""The paper's groups and correlations, recomputed from its printed scores."""

from quantsheet.templates.kit import Columns, Comparison, Figure, Figures, Paper, Printed, Result

_SCORES = 'TABLE_COLUMNS(paper_table_3,"Q")'
_WITH_GDP = 'TABLE_COLUMNS(paper_table_3,"Q,GDP per head")'

PAPER = Paper(
    [
        Figures(
            "Figures in the text",
            [
                Figure("Spearman's correlation of Q with GDP", "0.61", "out_paper_pairs[Q, Spearman]", "erratum"),
                Figure("The same figure read as Pearson's", "0.61", "out_paper_pairs[Q, Pearson]"),
                Figure(
                    "Growth of motorways since 2008, in per cent",
                    "157",
                    "100*(paper_table_1[2014, Motorways]/663-1)",
                    "differs",
                ),
                Figure("Fast roads in 2014, in km", "3021", "out_fast_roads[2014, Fast roads]", "differs"),
            ],
            note="The last two set the text, with its 663 km in 2008, against Table 1; their sources may differ.",
        ),
        Comparison("Table 2. Max/min", "table-2.csv", {"Max/min": "paper_table_2[Maximum]/paper_table_2[Minimum]"}),
        Comparison(
            "Table 3. Ranks and groups",
            "table-3.csv",
            {
                "Rank": "out_paper_groups[Rank]",
                "Group": "out_paper_groups[Group]",
                "GDP rank": "out_paper_ranks[GDP per head]",
            },
            note="Groups I to III are written 1 to 3. The data behind Q are not printed.",
        ),
    ],
    workings=[
        Printed("table_1", "Table 1 as printed, in km", "table-1.csv"),
        Columns(
            "fast_roads",
            "Its yearly totals",
            {"Year": "paper_table_1[Year]", "Fast roads": "paper_table_1[Motorways]+paper_table_1[Expressways]"},
            "fixed",
        ),
        Printed("table_2", "Table 2 as printed", "table-2.csv"),
        Printed("table_3", "Table 3 as printed", "table-3.csv", columns=["Voivodeship", "Q", "GDP per head"]),
        Result("paper_groups", "Groups", f'RANK_GROUPS({_SCORES},"equal_width",3)'),
        Result(
            "paper_limits",
            "Their limits",
            f'TABLE_COLUMNS(RANK_GROUPS({_SCORES},"equal_width",3,"show=groups"),"Lower,Upper,Count,Mean score")',
        ),
        Result("paper_ranks", "Ranks", f"RANK_SCORES({_WITH_GDP})"),
        Result("paper_pairs", "Agreement", f'RANK_AGREEMENT({_WITH_GDP},"show=pairs")'),
    ],
)
