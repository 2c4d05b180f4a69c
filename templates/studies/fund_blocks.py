"""What the studies on funds' returns share: the choice of a common period, and one fund's growth and drawdown."""

from quantsheet.templates.kit import (
    PERCENT,
    Cells,
    Chart,
    Check,
    Columns,
    Option,
    Options,
    Result,
    Sentence,
    Sheet,
    When,
)
from quantsheet.templates.kit.phrases import largest, smallest

COMMON_PERIOD = Option(
    "common_period", "Compare on a common period", "no", choices=("no", "yes"), note="no: each fund over its own dates"
)
MISSING = 'IF(in_common_period="yes","common","each")'
AVERAGE = "Average of the funds"

FRACTIONS = Check(
    "The returns look like fractions: none is below -1.",
    "MIN(in_returns)>=-1",
    "Some returns are below -1, so they seem to be in per cent. Divide them by 100.",
)
UNEQUAL_PERIODS = Sentence(
    "The funds have from {fewest} to {most} returns, so they are not compared over the same periods. The option "
    "common_period makes them so.",
    "fact_fewest<fact_most",
)

_RETURNS = "(INDEX(out_history,2,2):INDEX(out_history,ROWS(out_history),COLUMNS(out_history)))"
_ONES = "TRANSPOSE(1+0*ISTEXT(out_history[#headings]))"


def history_sheet(missing: str) -> Sheet:
    call = f'FUND_RETURNS(in_returns,"returns",{missing},"show='
    blocks = [
        Result("basis", "Periods", f'{call}summary")', reported=False, quiet=True),
        Result("history", "Returns", f'{call}returns")', "both", formats={"*": PERCENT}, reported=False, quiet=True),
    ]
    return Sheet("Returns used", "The returns, oldest first", blocks, workings=True)


def period_facts(ratios: str) -> dict[str, str]:
    """`ratios` is a summary of FUND_RATIOS."""
    return {
        "fewest": smallest(f'IF({ratios}[n]>0,{ratios}[n],"")'),
        "most": largest(f"{ratios}[n]"),
        "basis": 'IF(N(in_periods_per_year)=1,"per "&out_basis[Period, Value],"a year")',
    }


def covered(ratios: str) -> Check:
    """`ratios` counts each fund's periods over all of the history."""
    return Check(
        "The benchmark and the risk-free return lack no date of the funds.",
        f"SUM({ratios}[n])=COUNT({_RETURNS})",
        "Some returns are left out, as the benchmark or the risk-free return lacks their dates. Add those dates.",
    )


def fund_option(leader: str) -> Options:
    default = f"IFERROR({leader},INDEX(out_history,1,2))"
    fund = Option(
        "fund",
        "Fund",
        choices="in_returns[#headings]",
        note="Blank: the leader",
        blank_means=default,
        goes_with="returns",
    )
    return Options("Options", [fund])


GROWTH_CHARTS = [
    Chart(
        "Growth of 1 in {shown_fund:label}",
        "line",
        ["out_growth[#2]", "out_growth[#3]"],
        "Date",
        "Value of 1 invested",
        note="The average holds, in equal parts, the funds that have a return in each period.",
    ),
    Chart("Drawdown of {shown_fund:label}", "line", ["out_falls[#2]", "out_falls[#3]"], "Date", "Below the peak"),
]
GROWTH_FACTS = {"shown_fund": "INDEX(out_fund,1,COLUMNS(out_fund))"}

_UNBROKEN = When("out_compounding[Possible, Value]", "Off: this fund's returns have a gap, or are no fractions.")

GROWTH_WORKINGS = Sheet(
    "Growth workings",
    "One fund and the average, compounded",
    [
        Cells("compounding", "Compounding", [["Test", "Value"], ["Possible", "=ISNUMBER(ANNUAL_RETURN(out_fund,1))"]]),
        Result("fund", "Its returns", "TABLE_COLUMNS(out_history,in_fund)", "rows", formats={"*": PERCENT}, quiet=True),
        Columns(
            "pair",
            "Beside the average",
            {
                "Period": "out_fund[1]",
                "=INDEX(out_fund,1,2)": 'IF(ISNUMBER(out_fund[2]),out_fund[2],"")',
                AVERAGE: f"IF(ISNUMBER(out_fund[2]),MMULT(IF(ISNUMBER({_RETURNS}),{_RETURNS},0),{_ONES})"
                f'/MMULT(1*ISNUMBER({_RETURNS}),{_ONES}),"")',
            },
            formats={"*": PERCENT},
            when=_UNBROKEN,
        ),
        Result("growth", "Growth", 'RETURN_TABLE(out_pair,"show=growth")', "rows", formats={"*": "0.000"}, quiet=True),
        Result("depths", "Drawdown", 'DRAWDOWNS(out_pair,"show=series")', "rows", formats={"*": PERCENT}, quiet=True),
        Columns(
            "falls",
            "For the chart",
            {"Period": "out_depths[1]", "=INDEX(out_depths,1,2)": "-out_depths[2]", AVERAGE: "-out_depths[3]"},
            formats={"*": PERCENT},
        ),
    ],
    workings=True,
)
