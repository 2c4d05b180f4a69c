"""All the ratios for many funds at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Count, Moment, SeriesTable
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.performance.classical import Basis, RiskFree, Track
from quantsheet.functions.performance.drawdown import falls
from quantsheet.functions.performance.histories import PerYear, Sharing, compounded, per_fund, periods_in_a_year
from quantsheet.functions.performance.partial_moments import Gaps, Target
from quantsheet.functions.periods import Timeline, in_window
from quantsheet.functions.reading.units import check_compounded
from quantsheet.functions.statistics.moments import deviation, excess_kurtosis, skewness, without_round_off

_RISK = ("n", "Mean", "Standard deviation", "Beta", "Downside deviation", "Skewness", "Excess kurtosis")
_CLASSICAL = ("Sharpe", "Sharpe alpha", "Treynor", "Jensen")
_DOWNSIDE = ("Omega", "Omega-Sharpe", "Gain-loss", "Sortino", "Ziemba", "M2-Sortino", "UPR", "d")
_FURTHER = ("Bacon's M2", "Kappa 3", "Tracking error", "Information ratio", "Maximum drawdown")
_ALL = (*_RISK, *_CLASSICAL, *_DOWNSIDE, *_FURTHER, "Compound annual return", "Calmar")
_SPAN = ("First period", "Last period")
_NEED_BENCHMARK = (
    *("Beta", "Sharpe alpha", "Treynor", "Jensen"),
    *("M2-Sortino", "Bacon's M2", "Tracking error", "Information ratio"),
)


@dataclass(frozen=True)
class FundRatios:
    returns: pd.DataFrame
    measures: pd.DataFrame
    has_benchmark: bool
    spans: pd.DataFrame

    @view
    def summary(self) -> pd.DataFrame:
        """Everything below, then Bacon's M2, Kappa 3, tracking error, information ratio, maximum drawdown, compound
        annual return, the Calmar ratio, and the first and last period used."""
        check_compounded(self.returns)
        return pd.concat([self._show(_ALL), self.spans], axis="columns")

    @view
    def risk(self) -> pd.DataFrame:
        """The number of periods, the moments, beta and the downside deviation."""
        return self._show(_RISK)

    @view
    def classical(self) -> pd.DataFrame:
        """The Sharpe ratio, Sharpe's alpha, the Treynor ratio and Jensen's alpha."""
        return self._show(_CLASSICAL)

    @view
    def downside(self) -> pd.DataFrame:
        """Eight ratios built on partial moments; for d, lower is better."""
        return self._show(_DOWNSIDE)

    @view
    def ranks(self) -> pd.DataFrame:
        """The funds' ranks by those eight, best first; an undefined ratio has no rank."""
        return self._ranked(self.measures.assign(d=-self.measures["d"]))

    @view
    def ranks_largest_first(self) -> pd.DataFrame:
        """The same with rank 1 for the largest value of every ratio, so that the order of d is reversed."""
        return self._ranked(self.measures)

    def _show(self, headings: Sequence[str]) -> pd.DataFrame:
        inapplicable = [] if self.has_benchmark else [each for each in headings if each in _NEED_BENCHMARK]
        return self.measures[list(headings)].assign(**dict.fromkeys(inapplicable))

    def _ranked(self, measures: pd.DataFrame) -> pd.DataFrame:
        return blank_gaps(grid("Fund", measures.index, _DOWNSIDE, rank_largest_first(measures[list(_DOWNSIDE)])))


@worksheet_function("FUND_RATIOS", paired=("returns", "benchmark", "rf", "target"), in_time=("returns",))
def fund_ratios(
    returns: SeriesTable,
    benchmark: SeriesTable | None = None,
    rf: RiskFree = 0,
    target: Target = 0,
    periods_per_year: PerYear = 1,
    first: Moment | None = None,
    last: Moment | None = None,
    ddof: Count = 0,
    *,
    basis: Basis = "returns",
    missing: Sharing = "each",
) -> FundRatios:
    """Risk, classical and downside ratios for many funds, a row each.

    Each fund uses the periods that it shares with its benchmark, `rf` and `target`, so a young fund does not shorten
    the others. Ziemba's ratio is (mean - rf) / √(2 LPM₂(0)), where LPM₂(0) is the second lower partial moment about 0.
    M2-Sortino is mean + Sortino × (the benchmark's standard deviation - the fund's); Bacon's M2 uses downside
    deviations instead. d is (number of losses × sum of losses) / (number of gains × sum of gains). The Calmar ratio is
    compound annual return / maximum drawdown. Without a benchmark, the columns that need one are blank.

    Source: Carl Bacon, "Practical Portfolio Performance Measurement and Attribution"; "Podobieństwo miar opartych na
    momentach cząstkowych wyznaczonych dla funduszy akcyjnych w latach 2004-2015"; Magdalena Homa, "Efektywność a ryzyko
    finansowe ubezpieczeniowych funduszy kapitałowych".

    Keywords: information ratio, tracking error, Calmar ratio, risk-adjusted return.

    Args:
        returns: Simple returns as fractions, a column per fund, with dates if there is a window.
        benchmark: One series for all funds, or one per fund, matched by header or else by position.
        periods_per_year: Multiplies means, alphas, Treynor and M2; its square root multiplies deviations and the
            Sharpe, Sortino, Ziemba and information ratios. auto reads it from the dates. The compound annual return and
            the Calmar ratio follow the dates even if this is 1.
        ddof: Subtracted from the number of periods in partial moments; standard deviations are always the sample's.
        basis: For beta and the classical ratios. returns uses the standard deviation and beta of the returns, and only
            the mean of rf; excess uses those of the excess returns, r - rf in each period.
        missing: each lets every fund use its own periods; common keeps those that all funds share, ignoring any fund
            that has no return in the window.

    Example:
        =FUND_RATIOS({"A","B"; 0.04,0.01; -0.02,-0.01; 0.06,0.02; -0.02,0}, "show=downside")
        Fund | Omega | Omega-Sharpe | Gain-loss | Sortino | Ziemba | M2-Sortino | UPR | d
        A | 2.5 | 1.5 | 2.5 | 1.0607 | 0.75 | | 1.7678 | 0.4
        B | 3 | 2 | 3 | 1 | 0.7071 | | 1.5 | 0.1667
    """
    per_year = periods_in_a_year(periods_per_year, returns)
    timeline = Timeline.of(returns.index)
    compoundings = timeline.per_year or 1 if per_year == 1 else per_year
    rows = in_window(returns.index, first, last)
    if missing == "common":
        filled = returns.notna().to_numpy()
        rows &= filled[:, filled[rows].any(axis=0)].all(axis=1)
        require_size(int(rows.sum()), 2, "returns", "common period")
    periods = returns.index[rows]
    steps = (timeline.steps if timeline.per_year else np.arange(len(returns)))[rows]
    markets = np.broadcast_to(0.0 if benchmark is None else per_fund(benchmark, returns), returns.shape)[rows]
    safe, least = (np.broadcast_to(0.0 if isinstance(each, str) else each, len(returns))[rows] for each in (rf, target))

    funds, spans = [], []
    for own, market in zip(returns.to_numpy()[rows].T, markets.T, strict=True):
        shared = np.flatnonzero(~np.isnan(own + market + safe + least))
        measures: dict[str, float] = {"n": len(shared)}
        if len(shared) >= max(2, ddof + 1):
            pair, floor = (own[shared], market[shared]), target if isinstance(target, str) else least[shared]
            track = Track.of(*pair, safe[shared], "returns")
            measures |= _measures(track, floor, ddof, per_year)
            measures |= _classical(track if basis == "returns" else Track.of(*pair, safe[shared], basis), per_year)
            stretch = slice(shared[0], shared[-1] + 1)
            measures["Maximum drawdown"] = drawdown = float(falls(own[stretch]).max())
            if (np.diff(steps[stretch]) == 1).all():  # the return of a missing month is unknown, not 0
                annual = compounded(own[stretch], len(own[stretch]) / compoundings)
                measures |= {"Compound annual return": annual, "Calmar": annual / (drawdown or math.nan)}
        funds.append(measures)
        spans.append([periods[shared[0]], periods[shared[-1]]] if len(shared) else [None, None])
    measured = pd.DataFrame(funds, index=returns.columns.rename("Fund"), columns=_ALL, dtype=float)
    if benchmark is None:
        measured[list(_NEED_BENCHMARK)] = np.nan
    span_table = grid("Fund", measured.index, _SPAN, np.array(spans, dtype=object))
    return FundRatios(returns, measured, benchmark is not None, span_table)


def _classical(track: Track, per_year: float) -> dict[str, float]:
    return {
        "Beta": track.beta,
        "Sharpe": track.sharpe * math.sqrt(per_year),
        "Sharpe alpha": track.sharpe_alpha * per_year,
        "Treynor": track.treynor * per_year,
        "Jensen": track.jensen * per_year,
    }


def _measures(track: Track, target: str | np.ndarray, ddof: int, per_year: float) -> dict[str, float]:
    returns, market, root = track.returns, track.benchmark, math.sqrt(per_year)
    gaps, about_zero = Gaps.of(returns, target, ddof), Gaps(returns, ddof)
    mean, sortino = float(returns.mean()), gaps.kappa(2)
    market_downside = Gaps.of(market, target, ddof).downside_deviation
    active = returns - market
    tracking_error = deviation(without_round_off(active))
    gains = np.count_nonzero(returns > 0) * about_zero.moment(1, "upper")
    return {
        "Mean": mean * per_year,
        "Standard deviation": track.risk * root,
        "Downside deviation": gaps.downside_deviation * root,
        "Skewness": skewness(returns),
        "Excess kurtosis": excess_kurtosis(returns),
        "Omega": gaps.omega,
        "Omega-Sharpe": gaps.omega - 1,
        "Gain-loss": about_zero.omega,
        "Sortino": sortino * root,
        "Ziemba": track.excess / (math.sqrt(2 * about_zero.moment(2)) or math.nan) * root,
        "M2-Sortino": (mean + sortino * (track.market_risk - track.risk)) * per_year,
        "UPR": gaps.upside_potential,
        "d": np.count_nonzero(returns < 0) * about_zero.moment(1) / (gains or math.nan),
        "Bacon's M2": (mean + sortino * (market_downside - gaps.downside_deviation)) * per_year,
        "Kappa 3": gaps.kappa(3),
        "Tracking error": tracking_error * root,
        "Information ratio": float(active.mean()) / (tracking_error or math.nan) * root,
    }
