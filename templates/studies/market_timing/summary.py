"""The answer: which funds time the market or pick securities well, and how closely all follow the benchmark."""

from quantsheet.templates.kit import DECIMAL_2, WHOLE, Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import (
    at_largest,
    at_smallest,
    count_where,
    heading,
    largest,
    last,
    names_where,
    smallest,
)

TIMING_CHART = Chart(
    "Market timing on monthly returns",
    "bar",
    ["out_ranked[Delta]"],
    "Fund",
    "Treynor and Mazuy's delta; positive is skill",
    note="{is_crowded:The 10 highest and the 10 lowest are drawn.|}",
)


def significant(table: str, estimate: str, sign: str, p_value: str = "Holm p-value") -> str:
    """For each fund, whether its estimate is significant and has that sign."""
    p_values = f"{table}[{estimate} {p_value}]"
    return f"ISNUMBER({p_values})*({p_values}<in_alpha)*({table}[{estimate}]{sign}0)"


_FOUND = {
    f"{quality}_{skill}": (table, significant(table, estimate, sign))
    for skill, table, estimate in (
        ("timers", "out_timing_monthly", "Delta"),
        ("weekly", "out_timing_weekly", "Delta"),
        ("pickers", "out_alpha_monthly", "Alpha"),
    )
    for quality, sign in (("good", ">"), ("bad", "<"))
}
_FUNDS, _BETAS = "out_beta_monthly[Fund]", "out_beta_monthly[Beta]"
FACTS = {
    **{f"column_{column}": heading("in_market", f"MIN({column},COLUMNS(in_market))") for column in (2, 3, 4)},
    "funds": "COUNT(out_timing_monthly[Delta])",
    "is_crowded": "COLUMNS(out_monthly_returns)-1>20",
    "months": largest("out_tm_monthly[n]"),
    "fewest_months": smallest("out_tm_monthly[n]"),
    "until": last("out_monthly_returns[#labels]"),
    **{name: count_where(condition) for name, (_, condition) in _FOUND.items()},
    **{f"{name}_names": names_where(f"{table}[Fund]", condition) for name, (table, condition) in _FOUND.items()},
    "low_beta": smallest(_BETAS),
    "high_beta": largest(_BETAS),
    "low_fund": at_smallest(_FUNDS, _BETAS),
    "high_fund": at_largest(_FUNDS, _BETAS),
    "beta": f'MEDIAN(IFERROR({_BETAS},""))',
    "r_squared": 'MEDIAN(IFERROR(out_index_monthly[R²],""))',
}


def _names(fact: str) -> str:
    return f"{{{fact}_names:list}}{{{fact}_names:|no fund}}"


SUMMARY = Summary(
    answer=[
        Sentence(
            "Of {funds:# fund}, over {months:# month} to {until:period}, market timing is shown at the {alpha:%} level "
            f"to be good for {_names('good_timers')}, and bad for {_names('bad_timers')}.",
            "fact_good_timers+fact_bad_timers>0",
            "Of {funds:# fund}, over {months:# month} to {until:period}, none is shown to time the market well or "
            "badly at the {alpha:%} level.",
        ),
        f"On weekly returns, timing is shown to be good for {_names('good_weekly')}, and bad for "
        f"{_names('bad_weekly')}.",
        Sentence(
            f"Apart from timing, the choice of securities is shown to add return for {_names('good_pickers')}, and to "
            f"lose it for {_names('bad_pickers')}.",
            "fact_good_pickers+fact_bad_pickers>0",
            "Apart from timing, no fund is shown to gain or lose by its choice of securities.",
        ),
        Sentence(
            "Against a benchmark with {equity_weight:%} in equities, betas run from {low_beta:.2f} ({low_fund:label}) "
            "to {high_beta:.2f} ({high_fund:label}); for the median fund it explains {r_squared:.0%} of the variance "
            "of monthly returns.",
            "fact_high_beta-fact_low_beta>=0.005",
            "Against a benchmark with {equity_weight:%} in equities, beta is {beta:.2f}; it explains {r_squared:.0%} "
            "of the variance of monthly returns.",
        ),
    ],
    figures=[
        KeyFigure("Funds that time well", "good_timers", WHOLE, "of {funds:,.0f}, monthly"),
        KeyFigure("Funds that time badly", "bad_timers", WHOLE, "of {funds:,.0f}, monthly"),
        KeyFigure("Funds that pick well", "good_pickers", WHOLE, "of {funds:,.0f}, monthly"),
        KeyFigure("Median beta", "beta", DECIMAL_2, "{months:# month}"),
        KeyFigure("Explained by the benchmark", "r_squared", "0%", "median R²"),
    ],
    chart=TIMING_CHART,
    assumed=[
        "Timing and the choice of securities are judged by Treynor and Mazuy's model: by its delta and its alpha. "
        "The tests are two-sided, and allow for the number of funds by Holm's method.",
        Sentence(
            "The market's columns are read by position: {column_2:label} is the equity index, {column_3:label} the "
            "yearly rate for months, and {column_4:label} that for weeks.",
            "fact_own_market",
        ),
        Sentence(
            "The funds' histories differ, and the shortest has {fewest_months:# month}.",
            "fact_fewest_months<fact_months",
        ),
        Sentence(
            "The prices are too sparse for weekly returns, so only monthly ones are used.",
            "ROWS(out_weekly_returns)<=2*ROWS(out_monthly_returns)",
        ),
    ],
)
