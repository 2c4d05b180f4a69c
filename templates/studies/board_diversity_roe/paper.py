"""The companies' data are not printed, so the printed tables are tested against each other."""

from quantsheet.templates.kit import (
    P_VALUE,
    Columns,
    Comparison,
    Figure,
    Figures,
    Highlight,
    Paper,
    Printed,
    Result,
)

_REGRESSIONS = (4, 5, 6, 10)
_YEARS = [str(year) for year in range(2010, 2016)]


def _r_squared(number: int) -> dict[str, str]:
    t, n = f"paper_table_{number}[t of beta]", f"paper_table_{number}[n]"
    return {"R²": f"{t}^2/({t}^2+{n}-2)"}


def _slope_tests(number: int) -> Columns:
    table = f"paper_table_{number}"
    sector = f'{table}[Sector]&", "&' if number == 10 else ""
    return Columns(
        f"slopes_{number}",
        f"Table {number}. The p-value of each slope",
        {
            "Model": f'{sector}{table}[Model]&", "&{table}[Years]',
            "t": f"{table}[t of beta]",
            "One-sided": f"T.DIST.RT(ABS({table}[t of beta]),{table}[n]-2)",
            "Two-sided": f"T.DIST.2T(ABS({table}[t of beta]),{table}[n]-2)",
        },
        "fixed",
        formats={"*-sided": P_VALUE},
        shades=[Highlight("@<0.05", "bold", ["*-sided"])],
    )


def _correlation_tests(number: int) -> list[Columns | Result]:
    table = f"paper_table_{number}"
    labels = {"Row": f'"Lag "&{table}[Lag]&", "&{table}[Sector]'}
    listed = f'COUNTIF(INDEX(paper_companies,0,2),IF({table}[Sector]="all","*financial",{table}[Sector]))'
    sizes = dict.fromkeys(_YEARS, listed) | {"Pooled": f"({len(_YEARS)}-{table}[Lag])*{listed}"}
    return [
        Columns(
            f"r_{number}",
            f"Table {number}. Correlations",
            labels | {each: f"{table}[{column}]" for column, each in enumerate(sizes, 3)},
            "fixed",
        ),
        Columns(f"n_{number}", f"Table {number}. Pairs behind them", labels | sizes, "fixed"),
        Result(
            f"tests_{number}",
            f"Table {number}. One-sided tests",
            f"CORRELATION_TEST(out_r_{number},out_n_{number},0.05,1)",
            shades=[Highlight("@<0.05", "bold", ["p-value"])],
        ),
    ]


def _r_from_t(row: int) -> str:
    t, n = f"INDEX(paper_table_4[t of beta],{row})", f"INDEX(paper_table_4[n],{row})"
    return f"{t}/SQRT({t}^2+{n}-2)"


def _sum(table: int, mean: str, count: str, row: int) -> str:
    return f"INDEX(paper_table_{table}[{mean}],{row})*INDEX(paper_table_{table}[{count}],{row})"


_WITH_NO_WOMAN = [_sum(7, "ROE at 0%", "n_0", row) for row in range(1, 5)]
_REACHED, _NEVER = ("ROE reached %", "n reached"), ("ROE never %", "n never")

PAPER = Paper(
    [
        *(
            Comparison(
                f"Table {number}. R² from the slope's t and n",
                f"table-{number}.csv",
                _r_squared(number),
                "erratum" if number == 10 else "matches",
                by_position=True,
                labels=3 if number == 10 else 2,
                tolerance=0.0005 if number == 4 else None,
            )
            for number in _REGRESSIONS
        ),
        Figures(
            "The tables against each other",
            [
                Figure("Table 2, financial, pooled: from Table 4's t", "-0.3474", _r_from_t(1), tolerance=0.00012),
                Figure("The same with a lag", "-0.2921", _r_from_t(5), tolerance=0.00012),
                Figure(
                    "Table 7, non-financial ROE at 0%: from the other rows",
                    "16.50",
                    "({3}+{0}-{1})/INDEX(paper_table_7[n_0],3)".format(*_WITH_NO_WOMAN),
                    "erratum",
                    tolerance=0.02,
                ),
                Figure(
                    "Table 8, ROE below 25%: from the other means",
                    "13.36",
                    f"({_sum(8, *_REACHED, 1)}+{_sum(8, *_NEVER, 1)}-{_sum(8, *_REACHED, 2)})"
                    "/INDEX(paper_table_8[n never],2)",
                    "differs",
                    tolerance=0.02,
                ),
            ],
            note="Table 7's rows differ by the twelve years of LPP and Synthos; which mean is wrong cannot be told.",
        ),
        *map(_slope_tests, _REGRESSIONS),
    ],
    workings=[
        *_correlation_tests(2),
        *_correlation_tests(9),
        *(Printed(f"table_{number}", f"Table {number} as printed", f"table-{number}.csv") for number in range(2, 11)),
        Printed("companies", "The companies", "companies.csv", columns=["Company", "Sector"]),
    ],
    note="The companies' data are not printed, so the tables are tested against each other. The paper's tests are "
    "one-sided; the two-sided p-values stand beside them.",
)
