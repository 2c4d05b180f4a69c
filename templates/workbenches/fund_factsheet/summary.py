from quantsheet.templates.kit import DECIMAL_2, Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import count_where, first, names_where
from quantsheet.templates.workbenches import return_blocks
from quantsheet.templates.workbenches.return_blocks import INDEX_NAMES, basis, years

GROWTH = Chart("Growth of 1", "line", "out_growth", "Date", "Value of 1 invested")

_IS_FUND = '(out_peers[Series]<>IF(COLUMNS(out_history)>2,INDEX(out_history,1,3),""))'


def _is_named(*words: str) -> str:
    """Whether a word of a series' name begins with one of these."""
    found = (f'ISNUMBER(SEARCH(" {word}"," "&out_peers[Series]))' for word in words)
    return f"({'+'.join(found)}>0)"


_IS_PEER = f"{_IS_FUND}*(out_peers[Series]<>{first('out_peers[Series]')})"
_IS_INDEX = f"{_is_named('index', 'indeks', 'S&P', *INDEX_NAMES)}*(1-{_is_named('fund', 'etf')})"
INDEX_AS_PEER = Sentence(
    "Warning: {indices:list} seems to be an index, but is ranked as a peer fund; set the option benchmark or peers.",
    'AND(in_peers="",fact_indices<>"")',
)


def _rank(heading: str) -> str:
    """The fund's among itself and its peers; the benchmark is not one of them."""
    return (
        "1+"
        + count_where(f"{_IS_FUND}*(out_peers[{heading}]>{first(f'out_peers[{heading}]')})")
        + (f"+0*{first(f'out_peers[{heading}]')}")
    )


FACTS = return_blocks.FACTS | {
    "annualised": f"{years()}>=1",
    "part_years": count_where('RIGHT(out_years[Year],1)="*"'),
    "earlier_years": "ROWS(out_calendar)>ROWS(out_years)",
    "earned": first("out_trailing[Since start]"),
    "last_year": f"1*{first('out_trailing[1 year]')}",
    "benchmark_earned": "INDEX(out_trailing[Since start],2)",
    "volatility": first("out_ratios[Standard deviation]"),
    "sharpe": first("out_ratios[Sharpe]"),
    "depth": first("out_ratios[Maximum drawdown]"),
    "peak": first("out_episodes[Peak]"),
    "trough": first("out_episodes[Trough]"),
    "recovery": first("out_episodes[Recovery]"),
    "value_at_risk": "1*out_risk[Value at risk, 2]",
    "beta": first("out_against[Beta]"),
    "alpha": first("out_against[Jensen]"),
    "alpha_p": first("out_capm[Alpha p-value]"),
    "funds": count_where(_IS_FUND),
    "indices": names_where("out_peers[Series]", f"{_IS_PEER}*{_IS_INDEX}"),
    "return_rank": _rank("Return"),
    "sharpe_rank": _rank("Sharpe ratio"),
    "peer_start": basis("First period", "peer_"),
    "peer_end": basis("Last period", "peer_"),
    "peer_annualised": f"{years('peer_')}>=1",
}

_EARNED = (
    "{fund_name:label} returned {earned:.1%} {annualised:a year|in all} over the {years:.1f} years to {end:period}"
)
_FALL = "Its deepest fall was {depth:.1%}, from {peak:period} to {trough:period}"

SUMMARY = Summary(
    answer=[
        Sentence(
            _EARNED + ", against {benchmark_earned:.1%} for {benchmark_name:label}.",
            "COLUMNS(out_history)>2",
            _EARNED + ".",
        ),
        "Its volatility was {volatility:.1%} a year and its Sharpe ratio {sharpe:.2f}.",
        Sentence(
            "It never fell from one {step} to the next.",
            "fact_depth=0",
            Sentence(
                _FALL + ", and it has not yet regained that peak.",
                'fact_recovery=""',
                _FALL + "; it had recovered by {recovery:period}.",
            ),
        ),
        Sentence(
            "At a beta of {beta:.2f}, its alpha of {alpha:+.1%} a year is significantly {alpha:above|below} "
            "zero at the "
            "5% level ({alpha_p:p}).",
            "fact_alpha_p<0.05",
            "At a beta of {beta:.2f}, its alpha of {alpha:+.1%} a year cannot be told from zero at the 5% level "
            "({alpha_p:p}).",
        ),
        "Of {funds} funds on their common period from {peer_start:period}, it is number {return_rank} by return and "
        "number {sharpe_rank} by Sharpe ratio.",
    ],
    figures=[
        KeyFigure("Return", "earned", "0.0%", "{annualised:a year|in all}, {years:.1f} years"),
        KeyFigure("Last 12 months", "last_year", "0.0%", "to {end:period}"),
        KeyFigure("Volatility", "volatility", "0.0%", "a year, n = {n}"),
        KeyFigure("Sharpe ratio", "sharpe", DECIMAL_2, "a year, n = {n}"),
        KeyFigure("Deepest fall", "depth", "0.0%", "peak to trough"),
        KeyFigure("Value at risk", "value_at_risk", "0.0%", "in a {step}, at {level:%}"),
    ],
    chart=GROWTH,
    title_formula='IF(in_fund="","Fund factsheet",in_fund&": factsheet")',
)
