"""The paper's tables, recomputed from its printed ratios."""

from collections.abc import Iterator

from quantsheet.templates.kit import Cells, Columns, Comparison, Paper, Printed, Result
from quantsheet.templates.kit.blocks import Block
from quantsheet.templates.studies.ranking_blocks import of_pair, pairs
from quantsheet.templates.studies.synthetic_measure_m.formulas import measure_m, measure_q

_YEARS = ("2010", "2011", "2012")
_DIRECTIONS = '"max,max,max,min"'


def _by_year(measure: str, column: str) -> dict[str, str]:
    return {year: f"out_paper_{measure}_{year}[{column}]" for year in _YEARS}


def _one_year(year: str) -> Iterator[Block]:
    ratios, q, m = f"paper_ratios_{year}", f"out_paper_q_{year}", f"out_paper_m_{year}"
    yield Printed(f"ratios_{year}", f"Table 1 as printed, {year}", f"ratios-{year}.csv")
    yield Printed(f"critical_{year}", f"Critical values, {year}", "critical-values.csv", columns=["Variable", year])
    yield Result(f"paper_q_{year}", f"q in {year}", measure_q(ratios, _DIRECTIONS))
    yield Result(f"paper_m_{year}", f"m in {year}", measure_m(ratios, _DIRECTIONS, f"paper_critical_{year}"))
    both = {"Firm": f"{q}[Object]", "q": f"{q}[Score]", "m": f"{m}[Score]"}
    yield Columns(f"paper_both_{year}", f"Both in {year}", both, "fixed")
    yield pairs(f"out_paper_both_{year}", f"paper_pairs_{year}")


def _means(measure: str) -> Cells:
    scores = [f"out_paper_{measure}_{year}" for year in _YEARS]
    sectors = (
        [sector, *(f'=AVERAGEIF(paper_sectors[Sector],"{sector}",{each}[Score])' for each in scores)]
        for sector in ("dairy", "fruit and vegetable")
    )
    overall = ["all", *(f"=AVERAGE({each}[Score])" for each in scores)]
    return Cells(f"paper_means_{measure}", f"Mean {measure}", [["Sector", *_YEARS], *sectors, overall])


PAPER = Paper(
    [
        Comparison("Table 2. q", "table-2.csv", _by_year("q", "Score")),
        Comparison("Table 3. Mean q", "table-3.csv", "out_paper_means_q"),
        Comparison("Table 4. Ranks by q", "table-4.csv", _by_year("q", "Rank")),
        Comparison("Table 5. m", "table-5.csv", _by_year("m", "Score")),
        Comparison(
            "Table 6. Mean m",
            "table-6.csv",
            "out_paper_means_m",
            "differs",
            note="Eight of the nine match. The printed 0.53 is the mean of the rounded scores.",
        ),
        Comparison("Table 7. Ranks by m", "table-7.csv", _by_year("m", "Rank")),
        Comparison("Kukuła's similarity", "agreement.csv", {"Kukuła": "out_paper_agreement[Kukuła]"}),
        Comparison(
            "Spearman's correlation",
            "agreement.csv",
            {"Spearman": "out_paper_agreement[Spearman]"},
            "differs",
            note="Only 2011 is off, in its last digit.",
        ),
    ],
    workings=[
        Printed("sectors", "Sectors", "sectors.csv"),
        *(block for year in _YEARS for block in _one_year(year)),
        _means("q"),
        _means("m"),
        Cells(
            "paper_agreement",
            "Agreement of q and m",
            [
                ["Year", "Spearman", "Kukuła"],
                *(
                    [int(year), *(f"={of_pair(each, f'paper_pairs_{year}')}" for each in ("Spearman", "Kukuła"))]
                    for year in _YEARS
                ),
            ],
        ),
    ],
)
