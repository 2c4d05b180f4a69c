"""The national structures, Tables 1 to 3."""

from quantsheet.templates.kit import DECIMAL_2, Cells, Chart, Columns, Input, Series, Sheet

_INDEX = {"*": "0.000"}
_PARTS = ("All", "Men", "Women", "Urban", "Rural")


def _index(table: str, earlier: int) -> str:
    return f"{table}[{earlier + 1}]/{table}[{earlier}]"


POLAND = [
    Sheet(
        "Poland",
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
                "Later over earlier",
                {
                    "Level": "in_education[1]",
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
                    ["Earlier", "=GROUPED_MEDIAN(in_ages[2],in_ages[3])"],
                    ["Later", "=GROUPED_MEDIAN(in_ages[2],in_ages[4])"],
                ],
                formats={"*": DECIMAL_2},
                needs=["ages"],
            ),
            Chart("Age structure", "column", [Series("in_ages[3]"), Series("in_ages[4]")], "Age", "Per cent"),
            Input("sexes", "Table 2. By sex, in per cent", "sex-structure.csv", goes_with="earlier"),
            Columns(
                "sex_index",
                "Later over earlier",
                {"Sex": "in_sexes[1]", "Index": _index("in_sexes", 2)},
                formats=_INDEX,
                needs=["sexes"],
            ),
            Input("ages", "Table 3. By age, in per cent", "age-structure.csv", goes_with="earlier"),
            Columns(
                "age_index",
                "Later over earlier",
                {"Age": "in_ages[1]", "Index": _index("in_ages", 3)},
                formats=_INDEX,
                needs=["ages"],
            ),
        ],
        note="These tables describe the country; the clusters do not depend on them.",
    ),
]
