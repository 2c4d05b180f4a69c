"""The paper's 40 countries, with the shares that its maps show but its tables do not print."""

from quantsheet.templates.kit import Chart, Columns, Printed, Result

MEASURES = {"Traditional": 1, "Prospective": 2, "Healthy life": 3}  # the number of their table
PER_CENT = {"Women per man": "0.000", "*": "0.0"}


def _sexes(number: int) -> tuple[str, str]:
    return f"out_implied[Women per man]*paper_table_{number}[Women]", f"paper_table_{number}[Men]"


def _ranked(figure: int, measure: str, heading: str, title: str, y_title: str) -> tuple[Chart, Result]:
    formula = f'TABLE_SORT(TABLE_COLUMNS(out_implied,"{measure}: {heading}"),2)'
    return (
        Chart(f"Figure {figure}. {measure}: {title}", "bar", f"out_figure_{figure}", "Country", y_title),
        Result(f"figure_{figure}", f"Figure {figure}", formula, formats=PER_CENT),
    )


_OLD = "both sexes", "share of the old", "Per cent of the population"
_WOMEN = "women among the old", "women among the old", "Per cent of the old"
_FIGURES = (
    ("Traditional", _OLD),
    ("Traditional", _WOMEN),
    ("Prospective", _OLD),
    ("Healthy life", _OLD),
    ("Prospective", _WOMEN),
    ("Healthy life", _WOMEN),
)
_RANKED = [_ranked(figure, measure, *subject) for figure, (measure, subject) in enumerate(_FIGURES, 1)]

CHARTS = [chart for chart, _ in _RANKED]

IMPLIED = [
    Columns(
        "implied",
        "What the printed tables imply for 2014, in per cent",
        {
            "Country": "paper_table_1[Country]",
            "Women per man": "paper_table_1[Women among the old]/(100-paper_table_1[Women among the old])"
            "*paper_table_1[Men]/paper_table_1[Women]",
            **{
                f"{measure}: {heading}": formula
                for measure, number in MEASURES.items()
                for women, men in [_sexes(number)]
                for heading, formula in {
                    "both sexes": f"({women}+{men})/(1+out_implied[Women per man])",
                    "women among the old": f"100*{women}/({women}+{men})",
                    "gap": f"ROUND(paper_table_{number}[Women]-{men},1)",
                }.items()
            },
        },
        "fixed",
        formats=PER_CENT,
        note="These are real countries (Eurostat and WHO data). Table 1 fixes the number of women per man, and that "
        "gives the rest.",
    ),
    Result(
        "agreement",
        "Spearman's correlation of the shares of the old",
        'RANK_AGREEMENT(TABLE_COLUMNS(out_implied,"{}"),"method=spearman","show=matrix")'.format(
            "; ".join(f"{measure}: both sexes" for measure in MEASURES)
        ),
        formats={"*": "0.000"},
    ),
    *(ranking for _, ranking in _RANKED),
]

TABLES = [
    Printed(f"table_{number}", f"Table {number} as printed: {measure.lower()}", f"table-{number}.csv", formats=PER_CENT)
    for measure, number in MEASURES.items()
]
