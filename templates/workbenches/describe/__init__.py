from quantsheet.templates.kit import (
    AMOUNT,
    ANY_SIZE,
    DECIMAL_2,
    P_VALUE,
    Chart,
    Input,
    KeyFigure,
    MatrixShades,
    Option,
    Options,
    Result,
    Sentence,
    Sheet,
    Study,
    Summary,
    When,
)
from quantsheet.templates.kit.phrases import at_largest, count_where, first, largest
from quantsheet.templates.workbenches.states import STATES_CREDIT, STATES_FILE

HISTOGRAMS = range(1, 7)
NUMERIC = "out_totals[Columns of numbers, Value]"
HAS_NUMBERS = When(f"{NUMERIC}>0", "Off: no column holds numbers.")
HAS_PAIRS = When(f"{NUMERIC}>1", "Off: correlations need two columns of numbers.")


def profile(view: str) -> str:
    return f'TABLE_PROFILE(in_data,in_k,"{view}")'


def drawn(number: int) -> str:
    """The place of a histogram's column among the columns of numbers."""
    return f"MAX(1,MIN(in_first_histogram,{NUMERIC}))+{number - 1}"


def histogram(number: int) -> Result:
    when = When(f"{drawn(number)}<={NUMERIC}", "Off: there is no further column of numbers.")
    formula = f"HISTOGRAM(INDEX(out_numbers,0,1+{drawn(number)}))"
    return Result(f"histogram_{number}", f"Histogram {number}", formula, "rows", when=when)


def histogram_chart(number: int) -> Chart:
    name = f"{{drawn_{number}}}"
    return Chart(f"Distribution of {name}", "column", [f"out_histogram_{number}[Count]"], name, "Rows")


OPTIONS = Options(
    "Options",
    [
        Option("k", "Outliers lie beyond a quartile by", 1.5, note="Times the interquartile range; 3 for extreme ones"),
        Option("method", "Correlation", "pearson", choices=("pearson", "spearman", "kendall")),
        Option("first_histogram", "Histograms start at column of numbers", 1, note="Six are drawn"),
    ],
)

SHEETS = [
    Sheet(
        "Data",
        "Your table",
        [OPTIONS, Input("data", "Data", STATES_FILE, "both")],
        note="A row per case under a header. Columns may hold numbers, text or dates, with gaps.",
    ),
    Sheet(
        "Columns",
        "What each column holds",
        [
            Result(
                "columns", "Columns, their gaps and outliers", profile("summary"), "rows", formats={"Share*": "0.0%"}
            ),
            Result(
                "levels",
                "The commonest values of the text columns",
                profile("levels"),
                "rows",
                formats={"Share": "0.0%"},
                when=When("out_totals[Columns of categories, Value]>0", "Off: no text column repeats its values."),
            ),
        ],
    ),
    Sheet(
        "Statistics",
        "Level, spread and shape of the numbers",
        [
            Result(
                "statistics",
                "Descriptive statistics",
                "DESCRIBE(out_numbers)",
                "rows",
                headings={"CV": "Coefficient of variation"},
                formats={
                    "n": AMOUNT,
                    "Blanks": AMOUNT,
                    "Coef*": DECIMAL_2,
                    "Skewness": DECIMAL_2,
                    "Exc*": DECIMAL_2,
                    "*": ANY_SIZE,
                },
                note="As Excel's STDEV.S, QUARTILE.INC, SKEW and KURT.",
            )
        ],
    ),
    Sheet("Histograms", "How the numbers are distributed", [histogram_chart(number) for number in HISTOGRAMS]),
    Sheet(
        "Outliers",
        "Values far from the rest of their column",
        [
            Result(
                "outliers",
                "Outliers, the farthest first",
                profile("outliers"),
                "rows",
                formats={"Distance": DECIMAL_2},
                when=When("out_totals[Outliers, Value]>0", "Off: no value lies beyond the fences."),
                note="The distance from the nearer quartile is in interquartile ranges. Outliers stay in every result.",
            )
        ],
    ),
    Sheet(
        "Correlations",
        "Which columns move together",
        [
            Result(
                "correlations",
                "Correlations ({coefficient})",
                "CORRELATIONS(out_numbers,in_method)",
                "both",
                formats={"*": DECIMAL_2},
                shades=[MatrixShades(0)],
            ),
            Result(
                "pairs",
                "Each pair",
                'CORRELATIONS(out_numbers,in_method,"pairs")',
                "rows",
                formats={"r": DECIMAL_2, "p-value": P_VALUE},
                reported=False,
            ),
        ],
        when=HAS_PAIRS,
    ),
    Sheet(
        "Workings",
        "What the Summary and the charts are made from",
        [
            Result("totals", "Totals", profile("totals")),
            *map(histogram, HISTOGRAMS),
            Result("numbers", "The columns of numbers", profile("numbers"), "both", when=HAS_NUMBERS),
        ],
    ),
]

STRENGTH, SKEW = "ABS(out_pairs[r])", "ABS(out_statistics[Skewness])"
FACTS = {
    **{
        fact: f"out_totals[{label}, Value]"
        for fact, label in {
            "rows": "Rows",
            "complete": "Complete rows",
            "repeated": "Repeated rows",
            "columns": "Columns",
            "numeric": "Columns of numbers",
            "texts": "Columns of text",
            "blanks": "Blanks",
            "outliers": "Outliers",
        }.items()
    },
    **{f"drawn_{number}": f"INDEX(out_numbers,1,1+{drawn(number)})" for number in HISTOGRAMS},
    "gappiest": at_largest("out_columns[Column]", "out_columns[Blanks]"),
    "its_blanks": largest("out_columns[Blanks]"),
    "outlying_columns": count_where("ISNUMBER(out_columns[Outliers])*(out_columns[Outliers]>0)"),
    **{f"far_{heading.lower()}": first(f"out_outliers[{heading}]") for heading in ("Column", "Row", "Value")},
    **{
        f"skewed_{heading.lower()}": at_largest(f"out_statistics[{heading}]", SKEW)
        for heading in ("Variable", "Skewness", "Mean", "Median")
    },
    "coefficient": "UPPER(LEFT(in_method,1))&MID(in_method,2,20)",
    **{
        f"pair_{heading.lower()}": at_largest(f"out_pairs[{heading}]", STRENGTH)
        for heading in ("First", "Second", "r", "n")
    },
}

SUMMARY = Summary(
    answer=[
        "The table has {rows:# row} and {columns:# column}: {numeric} of numbers and {texts} of text.",
        Sentence(
            "It has {blanks:# blank}, most of all in {gappiest:label} ({its_blanks}), and {complete:# complete row}.",
            "fact_blanks>0",
            "No cell is blank.",
        ),
        Sentence(
            "It has {outliers:# outlier} in {outlying_columns:# column}; the farthest is {far_value} in "
            "{far_column:label} ({far_row:label}).",
            "fact_outliers>0",
            Sentence("No number lies far from the rest of its column.", "fact_numeric>0"),
        ),
        Sentence(
            "{skewed_variable:label} is the most lopsided column (skewness {skewed_skewness:.1f}), so its median "
            "({skewed_median}) is more typical than its mean ({skewed_mean}).",
            "ABS(fact_skewed_skewness)>1",
        ),
        "The strongest correlation is {pair_r:.2f}, between {pair_first:label} and {pair_second:label} ({coefficient}, "
        "{pair_n:# row}).",
    ],
    figures=[
        KeyFigure("Rows", "rows", AMOUNT, "{columns:# column}"),
        KeyFigure("Complete rows", "complete", AMOUNT, "{blanks:# blank}"),
        KeyFigure("Outliers", "outliers", AMOUNT, "beyond Tukey's fences"),
        KeyFigure("Strongest correlation", "pair_r", DECIMAL_2, "{coefficient}"),
    ],
    chart=histogram_chart(1),
    assumed=[
        Sentence("The table has {repeated:# row} identical to an earlier one; all are counted.", "fact_repeated>0"),
        Sentence(
            "Outliers can make or hide a Pearson correlation; set the option method to spearman to check.",
            'AND(fact_outliers>0,fact_numeric>1,in_method="pearson")',
        ),
        Sentence("Six columns have histograms; the option first_histogram moves on to others.", "fact_numeric>6"),
        Sentence(
            "Columns of dates, years, codes or mixed cells get no statistics.", "fact_columns>fact_numeric+fact_texts"
        ),
    ],
)

STUDY = Study(
    title="Description of a table",
    field="statistics",
    question="What does this table hold, where are its gaps and outliers, and which columns move together?",
    citation="John Tukey (1977), Exploratory Data Analysis, Addison-Wesley.",
    data=STATES_CREDIT,
    sheets=SHEETS,
    summary=SUMMARY,
    facts=FACTS,
    method="Each column is described on its own filled cells, and each correlation uses the rows in which both columns "
    "are filled. Standard deviations, skewness and kurtosis are a sample's. An outlier lies beyond a quartile by "
    "more than a set multiple of the interquartile range; outliers are listed but never removed. The histograms have "
    "classes of a round width near that of Sturges's rule, each holding its lower limit.",
    synonyms=[
        "descriptive statistics",
        "summary statistics",
        "exploratory analysis",
        "EDA",
        "histogram",
        "outliers",
        "missing values",
        "statystyki opisowe",
    ],
)
