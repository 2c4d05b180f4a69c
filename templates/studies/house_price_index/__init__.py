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
from quantsheet.templates.kit.phrases import at_first, column_headed
from quantsheet.templates.studies.house_price_index.paper import PAPER
from quantsheet.templates.studies.house_price_index.summary import FACTS, METHOD, SUMMARY

INDEX = {"Sources": "0", "*": DECIMAL_2}
FIRST_YEAR, LAST_YEAR = "MIN(out_index[1])", "MAX(out_index[1])"


def splice(view: str) -> str:
    return f'INDEX_SPLICE(in_quarterly,in_splice,in_first,in_last,"{view}")'


def blend(view: str) -> str:
    return f'INDEX_BLEND(out_years,in_yearly,in_base,in_blend,"{view}")'


def filled(table: str, values: str, column: int = 1) -> str:
    """The rows of a table that have one of the values in a column, since a chart would draw a blank as 0."""
    return f"TABLE_ROWS({table},{column},{values})"


def edge_of_range(column: int) -> str:
    """The index itself stands in where no source filled it."""
    edge = f"SUMIF(INDEX(out_table_3,0,1),out_index[1],INDEX(out_table_3,0,{column}))"
    return f"IF({edge}=0,out_index[2],{edge})"


def level_in(year: str) -> str:
    return at_first("out_index[2]", f"out_index[1]={year}")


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


BLENDED = filled(f"TABLE_COLUMNS({blend('summary')},1)", f"TABLE_VALUES({blend('summary')},2)")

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
            Input("quarterly", "The index and its donors{example: (simulated)|}", "standin-quarterly.csv", "both"),
        ],
        note="The quarter or month, the official index, then the donors in order of priority, in any unit. Leave a "
        "cell blank where a source has no value.{example: In the example only the GUS column is real.|}",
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
                "Yearly sources{example_yearly: (simulated)|}",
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
                "Suspect series{example_suspects: (simulated)|}",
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
            Result("table_2", "Table 2. The spliced index", splice("summary"), "rows", formats=INDEX),
            Result(
                "factors",
                "How each donor was fitted",
                splice("factors"),
                "rows",
                headings={"Residual sd": "Residual standard deviation"},
                formats={"Gap*": PERCENT, "Factor": "0.000000", "Residual*": DECIMAL_2},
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
            Result("table_3", "Table 3. The yearly index", blend("summary"), "rows", formats=INDEX),
            agreement("agreement", "How well each source agrees with it", blend("check")),
        ],
        needs=["yearly"],
    ),
    Sheet(
        "Rescaled",
        "The yearly sources on the scale of the index",
        [Result("scaled", "Linked in the base year", blend("scaled"), "both", formats=INDEX)],
        needs=["yearly"],
        workings=True,
    ),
    Sheet(
        "False trails",
        "Series that are compared with the index, but not used in it",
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
            Chart("Figures 2 and 3. {suspect:label} against the index", "line", "out_trail", "Year", "Index"),
            agreement(
                "trail_check",
                "How well each of them agrees with the index",
                'INDEX_BLEND(out_index,in_suspects,in_base,"show=check")',
            ),
            Result(
                "trails",
                "Rescaled",
                'INDEX_BLEND(out_index,in_suspects,in_base,"show=scaled")',
                "both",
                formats=INDEX,
                reported=False,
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
                    Option(
                        "price",
                        "A price",
                        300_000,
                        format=AMOUNT,
                        note="Blank: 100",
                        blank_means="100",
                        goes_with="quarterly",
                    ),
                    year_option("paid_in", "Paid in", 2000, FIRST_YEAR, "Blank: the first"),
                    year_option("valued_in", "Valued in", 2016, LAST_YEAR, "Blank: the last"),
                ],
            ),
            Cells(
                "carried",
                "A price of {paid_in:period}, moved with the index to {valued_in:period}",
                [
                    ["Measure", "Value"],
                    ["Price then", "=in_price"],
                    [
                        "Value later",
                        f"=in_price*{level_in('in_valued_in')}/{level_in('in_paid_in')}",
                    ],
                ],
                formats={"*": AMOUNT},
            ),
            Result(
                "rebased_years",
                "Yearly, {new_base:period} = 100",
                "INDEX_REBASE(out_index,in_new_base)",
                "rows",
                formats=INDEX,
                quiet=True,
            ),
            Result(
                "chain",
                "Over the year before",
                'GROWTH_TABLE(out_index,"chain")',
                "rows",
                formats={"*": DECIMAL_4},
                quiet=True,
                reported=False,
            ),
            Result(
                "rebased",
                "Spliced, {new_base:period} = 100",
                "INDEX_REBASE(out_spliced,in_new_base)",
                "rows",
                formats=INDEX,
                quiet=True,
                reported=False,
            ),
        ],
    ),
    Sheet(
        "Workings",
        "Steps between the tables, and the rows that the charts draw",
        [
            Result(
                "spliced",
                "Spliced index",
                filled("TABLE_COLUMNS(out_table_2,1)", "out_table_2[2]"),
                "rows",
                formats=INDEX,
            ),
            Result(
                "means", "Its yearly means", 'SERIES_AGGREGATE(out_spliced,"year")', "rows", formats=INDEX, quiet=True
            ),
            Result("years", "Whole years", filled("out_means", "out_means[2]"), "rows", formats=INDEX),
            Result(
                "index",
                "Finished yearly index",
                f"IF(COUNTA(in_yearly)>0,{BLENDED},out_years)",
                "rows",
                formats=INDEX,
            ),
            Columns(
                "range",
                "Figure 1",
                {
                    "Year": "out_index[1]",
                    "Index": "out_index[2]",
                    "Lowest": edge_of_range(4),
                    "Highest": edge_of_range(5),
                },
                formats=INDEX,
                needs=["yearly"],
            ),
            Result(
                "trail",
                "Figures 2 and 3",
                filled('TABLE_COLUMNS(out_trails,"Index;"&in_suspect)', column_headed("out_trails", "in_suspect"), 2),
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
            "{worst:label} strays far from the index, yet helps to fill it. Move it from the input yearly to suspects.",
        ),
        Check(
            "The yearly index skips no year.",
            f"{LAST_YEAR}-{FIRST_YEAR}+2=ROWS(out_index)",
            "The yearly index skips a year. Add a source that covers it to the input yearly.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method=METHOD,
    synonyms=["splicing", "backcasting", "chain linking", "rebasing", "real estate", "indeks cen mieszkań"],
)
