"""The national structures, Tables 1 to 3."""

from quantsheet.templates.kit import DECIMAL_2, Cells, Chart, Columns, Input, Series, Sheet
from quantsheet.templates.kit.phrases import below_heading

_INDEX = {"*": "0.000"}
_PARTS = ("All", "Men", "Women", "Urban", "Rural")


def _index(table: str, earlier: int) -> str:
    return f"{below_heading(table, earlier + 1)}/{below_heading(table, earlier)}"


def _median(column: int) -> str:
    return f"=GROUPED_MEDIAN({below_heading('in_ages', 2)},{below_heading('in_ages', column)})"


POLAND = [
    Sheet(
        "Country",
        "Education in the whole country",
        [
            Input(
                "education",
                "Table 1. Population by education, in per cent",
                "education-structure.csv",
                goes_with="earlier",
            ),
            Columns(
                "education_index",
                "Shares by education, later over earlier",
                {
                    "Level": below_heading("in_education", 1),
                    **{part: _index("in_education", 2 * place) for place, part in enumerate(_PARTS, 1)},
                },
                formats=_INDEX,
            ),
        ],
        note="Level, then the earlier and the later year for all, men, women, towns and the countryside.",
        needs=["education"],
    ),
    Sheet(
        "Graduates",
        "The sex and age of the country's graduates",
        [
            Cells(
                "median_age",
                "Median age",
                [
                    ["Year", "Median"],
                    ["Earlier", _median(3)],
                    ["Later", _median(4)],
                ],
                formats={"*": DECIMAL_2},
                needs=["ages"],
            ),
            Chart("Age structure", "column", [Series("in_ages[3]"), Series("in_ages[4]")], "Age", "Per cent"),
            Input("sexes", "Table 2. By sex, in per cent", "sex-structure.csv", goes_with="earlier"),
            Columns(
                "sex_index",
                "Later over earlier",
                {"Sex": below_heading("in_sexes", 1), "Index": _index("in_sexes", 2)},
                formats=_INDEX,
                needs=["sexes"],
                reported=False,
            ),
            Input("ages", "Table 3. By age, in per cent", "age-structure.csv", goes_with="earlier"),
            Columns(
                "age_index",
                "Later over earlier",
                {"Age": below_heading("in_ages", 1), "Index": _index("in_ages", 3)},
                formats=_INDEX,
                needs=["ages"],
                reported=False,
            ),
        ],
        note="These tables describe the country; the clusters do not depend on them.",
    ),
]
