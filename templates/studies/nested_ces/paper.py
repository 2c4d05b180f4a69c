"""What follows from the printed returns to scale and changes of profile; the farm records are not public."""

from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    Chart,
    Columns,
    Figure,
    Figures,
    Paper,
    Printed,
    Result,
    Series,
)
from quantsheet.templates.kit.phrases import column_span

_TYPES = {"dairy": "dairy", "mixed": "mixed", "crops": "field crops", "granivores": "granivores"}
_REGIONS = {
    "A": "Pomorze i Mazury",
    "B": "Wielkopolska i Śląsk",
    "C": "Mazowsze i Podlasie",
    "D": "Małopolska i Pogórze",
}
_NAMED_PAIRS = (
    ("dairy", "BC", "1"),
    ("dairy", "BD", "6"),
    ("mixed", "BD", "1"),
    ("crops", "AB", "1"),
    ("granivores", "AD", "1"),
)
_PROFILES = ("LZK", "ZKL", "KLZ")


def _paths(name: str) -> str:
    return column_span(f"out_rows_{name}", 2, 10)


def _place(name: str, pair: str, printed: str) -> Figure:
    first, second = (_REGIONS[letter] for letter in pair)
    place = f"SUMPRODUCT(1*(out_pairs_{name}[Distance]<=out_clark_{name}[{first}, {second}]))"
    return Figure(f"{_TYPES[name].capitalize()}: {pair[0]} and {pair[1]}", printed, place)


def _changes(name: str) -> str:
    ours = f'(paper_table_3[Farm type]="{_TYPES[name]}")'
    moves = "+".join(f'paper_table_3[{profile}]*(paper_table_3[From]<>"{profile}")' for profile in _PROFILES)
    return f"SUMPRODUCT({ours}*({moves}))"


def _chart(name: str) -> Chart:
    series = [Series(f"out_paths_{name}[{region}]") for region in _REGIONS.values()]
    constant = Series(f"out_paths_{name}[Constant returns]", look="dashed")
    return Chart(
        f"Table 4, {_TYPES[name]}", "line", [*series, constant], "Year", "Returns to scale", y_range=(0.4, 1.4)
    )


def _workings(name: str) -> list[Columns | Result]:
    rows = f"out_rows_{name}"

    def across(row: str) -> str:
        return f"TRANSPOSE(INDEX({rows},{row},3):INDEX({rows},{row},10))"

    paths = {
        "Year": across("1"),
        **{region: across(f'MATCH("{region}",INDEX({rows},0,2),0)') for region in _REGIONS.values()},
        "Constant returns": f"SIGN(out_paths_{name}[Year])",
    }
    clark, kind, formats = f'DISTANCES({_paths(name)},"clark"', _TYPES[name], {"*": DECIMAL_4}
    return [
        Result(
            f"rows_{name}",
            f"Table 4, {kind}",
            f'TABLE_ROWS(paper_table_4,"Farm type","{kind}")',
            formats={"*": DECIMAL_2},
        ),
        Columns(f"paths_{name}", f"Returns to scale, {kind}", paths, "fixed", formats={"*": DECIMAL_2}),
        Result(f"clark_{name}", f"Clark distances, {kind}", f"{clark})", formats=formats),
        Result(f"pairs_{name}", f"Nearest first, {kind}", f'{clark},"show=pairs")', formats=formats),
    ]


PAPER = Paper(
    [
        Figures(
            "Clark distances: the place of a named pair among six, nearest first",
            [_place(*named) for named in _NAMED_PAIRS],
            note="; ".join(f"{letter}: {region}" for letter, region in _REGIONS.items()) + ".",
        ),
        Figures(
            "Other statements in the text",
            [
                Figure(
                    "Distances above 0.25",
                    "0",
                    "+".join(f"SUMPRODUCT(1*(out_pairs_{name}[Distance]>0.25))" for name in _TYPES),
                ),
                Figure("Changes of profile, field crops", "24", _changes("crops")),
                Figure("Changes of profile, mixed", "16", _changes("mixed")),
            ],
        ),
        *map(_chart, _TYPES),
    ],
    workings=[
        Printed("table_1", "Table 1 as printed", "table-1.csv"),
        Printed("table_2", "Table 2 as printed", "table-2.csv"),
        Printed("table_3", "Table 3 as printed", "table-3.csv"),
        Printed("profiles", "Number of each profile, from the text", "profile-counts.csv"),
        Printed("table_4", "Table 4 as printed", "table-4.csv", formats={"*": DECIMAL_2}),
        *(block for name in _TYPES for block in _workings(name)),
    ],
    note="These figures rest on the printed Tables 3 and 4. In the copy that was used, formula (1) has the exponents "
    "-rho/rho1 and nu/rho; this study fits Sato's function, with rho/rho1 and -nu/rho.",
)
