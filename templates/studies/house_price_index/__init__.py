from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    Cells,
    Chart,
    Check,
    Columns,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
)
from quantsheet.templates.studies.house_price_index.paper import PAPER

INDEX = {"Sources": "0", "*": DECIMAL_2}
FIRST_YEAR, LAST_YEAR = "MIN(out_index[1])", "MAX(out_index[1])"


def splice(view: str) -> str:
    return f'INDEX_SPLICE(in_quarterly,in_splice,in_first,in_last,"{view}")'


def blend(view: str) -> str:
    return f'INDEX_BLEND(out_years,in_yearly,in_base,in_blend,"{view}")'


def filled(table: str, column: int = 1) -> str:
    """The rows of a table that have a value in a column, since a chart would draw a blank as 0."""
    return f"TABLE_ROWS({table},{column},TABLE_VALUES({table},{column + 1}))"


def agreement(name: str, title: str, formula: str) -> Result:
    return Result(
        name,
        title,
        formula,
        "rows",
        formats={"*gap": "0.000", "Correlation*": DECIMAL_2},
        shades=[Highlight('@="suspect"', "bad", ["Flag"])],
        note="Gaps are in logs. Above a root mean square of 0.15 a series is flagged, as a rule of thumb.",
    )


def year_option(name: str, label: str, year: int, otherwise: str, note: str) -> Option:
    return Option(name, label, year, blank_means=otherwise, note=note, goes_with="quarterly")


BLENDED = f"TABLE_COLUMNS({blend('summary')},1)"

INPUTS = [
    Sheet(
        "Quarterly data",
        "The official index, and the series that may extend it",
        [
            Options(
                "Options",
                [
                    Option("splice", "Fit each donor by", "regression", choices=("regression", "ratio", "link")),
                    Option("first", "Overlap from", note="Blank: all of it", goes_with="quarterly"),
                    Option("last", "Overlap to", goes_with="quarterly"),
                ],
            ),
            Input("quarterly", "The index, and simulated donors", "standin-quarterly.csv", "both"),
        ],
        note="The quarter or month, the official index, then the donors in order of priority, in any unit. Leave a "
        "cell blank where a source has no value. In the example only the GUS column is real.",
    ),
    Sheet(
        "Yearly data",
        "Sources for the years before that",
        [
            Options(
                "Options",
                [
                    year_option(
                        "base", "Link the sources in", 2007, "MIN(out_years[1])", "Blank: the first whole year"
                    ),
                    Option("blend", "Average their", "levels", choices=("levels", "growth")),
                ],
            ),
            Input(
                "yearly",
                "Yearly sources (simulated)",
                "standin-yearly.csv",
                "both",
                columns=["Year", *(f"Source {number}" for number in range(1, 5))],
                goes_with="quarterly",
            ),
        ],
        note="The year, then a column per source, in any unit. A mean of levels can jump when a source enters; a mean "
        "of growth rates cannot.",
    ),
    Sheet(
        "Suspect data",
        "Series to compare with the index, but not to use in it",
        [
            Input(
                "suspects",
                "Suspect series (simulated)",
                "standin-yearly.csv",
                "both",
                columns=["Year", "False trail"],
                goes_with="quarterly",
            )
        ],
        note="The year, then a column per series, such as construction costs.",
    ),
]

RESULTS = [
    Sheet(
        "Quarterly",
        "The official index, extended backwards",
        [
            Chart("The spliced index", "line", ["out_spliced[Index]"], "Period", "Index"),
            Result("table_2", "Table 2. The index", splice("summary"), "rows", formats=INDEX),
            Result(
                "factors",
                "How each donor was fitted",
                splice("factors"),
                "rows",
                formats={"Gap*": PERCENT, "Factor": "0.000000", "Residual sd": DECIMAL_2},
                shades=[Highlight("ABS(@)>0.02", "bad", ["Gap*"])],
                note="A gap at the join is a false step in the index. The method link leaves none.",
            ),
        ],
    ),
    Sheet(
        "Yearly",
        "The yearly index, extended by the mean of the other sources",
        [
            Chart(
                "Figure 1. The index and the range of its sources",
                "line",
                [
                    *(Series(f"out_range[{edge}]", look="dashed") for edge in ("Lowest", "Highest")),
                    Series("out_range[Index]"),
                ],
                "Year",
                "Index",
            ),
            Result("table_3", "Table 3. The index", blend("summary"), "rows", formats=INDEX),
            agreement("agreement", "How well each source agrees with it", blend("check")),
        ],
        needs=["yearly"],
    ),
    Sheet(
        "Rescaled",
        "The yearly sources on the scale of the index",
        [Result("scaled", "Linked in the base year", blend("scaled"), "both", formats=INDEX)],
        needs=["yearly"],
    ),
    Sheet(
        "False trails",
        "Series that do not belong",
        [
            Options(
                "Options",
                [
                    Option(
                        "suspect",
                        "Series to chart",
                        choices="in_suspects[#headings]",
                        blank_means="INDEX(in_suspects,1,2)",
                        note="Blank: the first",
                        goes_with="suspects",
                    )
                ],
            ),
            Chart("Figures 2 and 3. A suspect series against the index", "line", "out_trail", "Year", "Index"),
            agreement("trail_check", "Agreement", 'INDEX_BLEND(out_index,in_suspects,in_base,"show=check")'),
            Result(
                "trails", "Rescaled", 'INDEX_BLEND(out_index,in_suspects,in_base,"show=scaled")', "both", formats=INDEX
            ),
        ],
        needs=["suspects"],
    ),
    Sheet(
        "Use",
        "The index at work",
        [
            Options(
                "Options",
                [
                    year_option("new_base", "New base year", 2015, "MAX(out_years[1])", "Blank: the last"),
                    Option("price", "A price", 300_000, format=AMOUNT),
                    year_option("paid_in", "Paid in", 2000, FIRST_YEAR, "Blank: the first"),
                    year_option("valued_in", "Valued in", 2016, LAST_YEAR, "Blank: the last"),
                ],
            ),
            Cells(
                "carried",
                "The price, moved with the index",
                [
                    ["Measure", "Value"],
                    ["Price then", "=in_price"],
                    [
                        "Value later",
                        "=in_price*TABLE_VALUES(out_index,2,in_valued_in)/TABLE_VALUES(out_index,2,in_paid_in)",
                    ],
                ],
                formats={"*": AMOUNT},
            ),
            Result("rebased_years", "Yearly, rebased", "INDEX_REBASE(out_index,in_new_base)", "rows", formats=INDEX),
            Result(
                "chain", "Over the year before", 'GROWTH_TABLE(out_index,"chain")', "rows", formats={"*": DECIMAL_4}
            ),
            Result("rebased", "Quarterly, rebased", "INDEX_REBASE(out_spliced,in_new_base)", "rows", formats=INDEX),
        ],
    ),
    Sheet(
        "Workings",
        "Steps between the tables, and the rows that the charts draw",
        [
            Result("spliced", "Spliced index", filled("TABLE_COLUMNS(out_table_2,1)"), "rows", formats=INDEX),
            Result("means", "Its yearly means", 'SERIES_AGGREGATE(out_spliced,"year")', "rows", formats=INDEX),
            Result("years", "Whole years", filled("out_means"), "rows", formats=INDEX),
            Result(
                "index",
                "Finished yearly index",
                f"IF(COUNTA(in_yearly)>0,{filled(BLENDED)},out_years)",
                "rows",
                formats=INDEX,
            ),
            Columns(
                "range",
                "Figure 1",
                {
                    "Year": "out_index[1]",
                    "Index": "out_index[2]",
                    **{
                        edge: f'IF(out_table_3[{edge}]="",out_range[Index],out_table_3[{edge}])'
                        for edge in ("Lowest", "Highest")
                    },
                },
                lookup=True,
                formats=INDEX,
                needs=["yearly"],
            ),
            Result(
                "trail",
                "Figures 2 and 3",
                filled('TABLE_COLUMNS(out_trails,"Index;"&in_suspect)', 2),
                "rows",
                formats=INDEX,
            ),
        ],
    ),
]

STUDY = Study(
    title="A long house price index from short sources",
    field="timeseries",
    question="How can a short official price index be carried back with older, patchy sources, and which of those "
    "sources do not belong?",
    citation='"20+ years of Polish residential real estate prices – a house price index proxy".',
    data="The GUS column is the official index of Statistics Poland, from the paper's Table 2. The paper does not "
    "print its other sources; those here are simulated backwards from its results, and are no evidence for them.",
    sheets=[*INPUTS, *RESULTS],
    paper=PAPER,
    checks=[
        Check(
            "No yearly source that the index uses is flagged as suspect.",
            'SUMPRODUCT(1*(out_agreement[Flag]="suspect"))=0',
        ),
        Check("The yearly index skips no year.", f"{LAST_YEAR}-{FIRST_YEAR}+2=ROWS(out_index)"),
    ],
)
