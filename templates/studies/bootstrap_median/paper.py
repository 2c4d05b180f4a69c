"""The printed medians and positions; the paper's random samples cannot be repeated."""

from quantsheet.templates.kit import PERCENT, Cells, Comparison, Paper, Printed, Result

_POPULATIONS = {
    "F(10,7)": '"f",{10,7}',
    "F(5,2)": '"f",{5,2}',
    "CHI(3)": '"chi_square",3',
    "CHI(10)": '"chi_square",10',
    "N(5,1)": '"normal",{5,1}',
    "N(5,4)": '"normal",{5,4}',
}


def _positions(result: str) -> dict[str, str]:
    return {limit: f"{result}[{limit} position]" for limit in ("Lower", "Upper")}


PAPER = Paper(
    [
        Comparison("Table 1. True medians", "table-1-medians.csv", "out_medians"),
        Comparison("Table 2. Positions, at the stated 95%", "table-2.csv", _positions("out_at_95"), "erratum"),
        Comparison(
            "Table 2. Positions, by the mirror rule at 90%",
            "table-2.csv",
            _positions("out_at_90"),
            rows=[str(n) for n in range(21, 122, 10) if n != 41],
        ),
        Comparison(
            "Table 2. The row for 41, by the same rule",
            "table-2.csv",
            _positions("out_at_90"),
            "differs",
            rows=["41"],
            note="The upper position repeats the one before it: a slip of print or of the copy used.",
        ),
        Printed(
            "distances",
            "Table 1. Distances as printed, for comparison by eye",
            "table-1.csv",
            formats={"* d?": "0.0000"},
            note="d1 is the median's and d2 the bootstrap mean's. The other three populations are unreadable in the "
            "copy used. The uneven fall, which the paper puts down to rounding, is within sampling noise.",
        ),
    ],
    workings=[
        Printed("sizes", "Sample sizes", "sample-sizes.csv"),
        Cells(
            "medians",
            "True medians",
            [
                ["Population", "Median"],
                *([name, f'=INDEX(DIST_VALUE({law},0.5,"quantile"),2,2)'] for name, law in _POPULATIONS.items()),
            ],
        ),
        *(
            Result(
                f"at_{per_cent}",
                f"The {method} rule at {per_cent}%",
                f'BOOTSTRAP_POSITIONS(paper_sizes,0.5,"{method}",{per_cent / 100})',
                formats={"Coverage": PERCENT},
            )
            for method, per_cent in (("percentile", 95), ("mirror", 90))
        ),
    ],
)
