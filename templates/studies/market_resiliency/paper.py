"""The trades are not printed, so the group means and tests are recomputed from the companies' printed means."""

from quantsheet.templates.kit import (
    DECIMAL_4,
    WHOLE,
    Cells,
    Columns,
    Comparison,
    Figure,
    Figures,
    Paper,
    Printed,
    Result,
)

_PERIODS = ("P1", "P2", "P3", "P4")
_NAMES = {"RealS": "Realised spread", "LR": "Liquidity ratio"}
_GROUPS = "INDEX(paper_table_1,0,2)"
_MEASURES = "INDEX(paper_table_1,0,3):INDEX(paper_table_1,0,10)"
_COMPANIES = "ROWS(paper_table_1[Group])"


def _means(measure: str) -> dict[str, str]:
    return {f"{measure} {period}": f"out_paper_means[{measure} {period}]" for period in _PERIODS}


def _critical(alpha: float) -> str:
    return f"NORM.S.INV((1+{1 - alpha}^(1/{_COMPANIES}))/2)"


def _whole_companies(period: str) -> str:
    size = "out_paper_sizes[RealS P1]"
    return f"100*ROUND(paper_table_4[{period}]*{size}/100,0)/{size}"


def _critical_r(period: str) -> str:
    return f"INDEX(out_critical_r[Critical r],{1 + _PERIODS.index(period)})"


def _signed_ranks(measure: str) -> Columns:
    """Each company's change, and its size's rank among those that are not 0; ties share their mean rank."""
    change = f"out_ranks_{measure.lower()}[Change]"
    size, sizes = f"ABS({change})", f"TRANSPOSE(ABS({change}))"
    return Columns(
        f"ranks_{measure.lower()}",
        f"{_NAMES[measure]}: the change from P2 to P3",
        {
            "Company": "paper_table_1[Ticker]",
            "Change": f"ROUND(paper_table_1[{measure} P3]-paper_table_1[{measure} P2],2)",
            "Signed rank": f"SIGN({change})*(MMULT(({size}>{sizes})+({size}={sizes})/2,1*({size}>0))+0.5)",
        },
        "fixed",
        formats={"Change": "0.00", "Signed rank": "0.0"},
    )


def _paired_tests(measure: str) -> list[str]:
    """Dividing by the signed ranks' own sum of squares corrects Wilcoxon's z for ties."""
    ranks = f"out_ranks_{measure.lower()}[Signed rank]"
    return [
        _NAMES[measure],
        f"=SUMPRODUCT(1*({ranks}>0))",
        f"=SUM({ranks})/SQRT(SUMSQ({ranks}))",
        "=2*NORM.S.DIST(-ABS(out_paper_crisis[@, Wilcoxon's z]),TRUE)",
        f"=out_friedman_{measure.lower()}[p-value, Value]",
    ]


PAPER = Paper(
    [
        Comparison(
            "Table 1. Group means of the realised spread, per cent",
            "table-1-means.csv",
            _means("RealS"),
            "differs",
            note="Both printed values result if the column's one negative entry is skipped.",
        ),
        Comparison("Table 1. Group means of the liquidity ratio, per cent", "table-1-means.csv", _means("LR")),
        Figures(
            "Critical values",
            [
                Figure("Table 2, at 5%", "3.30", _critical(0.05)),
                Figure("Table 2, at 1%", "3.73", _critical(0.01)),
                Figure("Table 4, r, whole sample", "0.038", _critical_r("P1")),
                Figure("Table 4, r, other periods", "0.094", _critical_r("P3")),
            ],
        ),
        Columns(
            "paper_p",
            "Table 2. The p-values of the printed T",
            {
                "Periods": "paper_table_2[Periods]",
                "T": "paper_table_2[T]",
                "p-value": f"1-(2*NORM.S.DIST(paper_table_2[T],TRUE)-1)^{_COMPANIES}",
            },
            "fixed",
            formats={"p-value": "0.00E+00"},
        ),
        Comparison(
            "Table 4. Each share as a whole number of companies, per cent",
            "table-4.csv",
            {period: _whole_companies(period) for period in _PERIODS},
        ),
        Cells(
            "paper_crisis",
            "Did the crisis differ? Paired tests on Table 1",
            [
                ["Measure", "Higher in the crisis", "Wilcoxon's z", "Wilcoxon's p-value", "Friedman's p-value"],
                *map(_paired_tests, _NAMES),
            ],
            formats={"Higher*": WHOLE, "*z": DECIMAL_4, "*p-value": "0.00E+00"},
            note="Wilcoxon's test compares the 53 companies' P3 with their P2, and Friedman's P2, P3 and P4. The paper "
            "finds the crisis no different, which does not hold for the liquidity ratio.",
        ),
        Result(
            "paper_size_effect",
            "Kruskal and Wallis's test of size, on Table 1",
            f'TABLE_COLUMNS(GROUP_TEST({_MEASURES},{_GROUPS},"kruskal_wallis"),"Statistic,df,p-value")',
            formats={"p-value": "0.00E+00"},
            note="The paper judges by eye that size has no clear effect. This test finds one.",
        ),
    ],
    workings=[
        Result("paper_means", "Group means", f'GROUP_STATS({_MEASURES},{_GROUPS},"mean")'),
        Result("paper_sizes", "Companies", f'GROUP_STATS({_MEASURES},{_GROUPS},"count")'),
        *map(_signed_ranks, _NAMES),
        *(
            Result(
                f"friedman_{measure.lower()}",
                f"{name}: Friedman's test of P2 to P4",
                f"FRIEDMAN_TEST(INDEX(paper_table_1,0,{first}):INDEX(paper_table_1,0,{first + 2}))",
            )
            for (measure, name), first in zip(_NAMES.items(), (4, 8), strict=True)
        ),
        Result(
            "critical_r", "The critical r of each period", "CORRELATION_TEST(0*paper_periods[Days],paper_periods[Days])"
        ),
        Printed("periods", "The paper's periods", "periods.csv"),
        Printed("table_2", "Table 2 as printed", "table-2.csv"),
        Printed("table_4", "Table 4 as printed", "table-4.csv"),
        Printed("table_1", "Table 1 as printed, per cent", "table-1.csv"),
    ],
    note="The trades are not printed, so these figures are recomputed from the companies' means in Table 1.",
)
