"""The order of a vector autoregression by information criteria."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, worksheet_function
from quantsheet.functions.core.arguments import Moment, PositiveCount, SeriesTable
from quantsheet.functions.core.results import table, with_row
from quantsheet.functions.timeseries.autoregression import Autoregression
from quantsheet.functions.timeseries.systems import FREE_TERMS, System, Trend, default_max_lags, system_work


@worksheet_function("VAR_LAGS", in_time=("data",), costly=True)
def var_lags(
    data: SeriesTable, trend: Trend = "constant", max_lags: PositiveCount | None = None, break_at: Moment | None = None
) -> pd.DataFrame:
    """Information criteria for each order of a VAR in levels, and the order that each one chooses.

    All orders are fitted to the same rows. A criterion is the log determinant of the residual covariance plus its
    penalty per row; a tie goes to the lower order. A break shifts the level of every equation, and any trend.

    Source: Helmut Lütkepohl, "New Introduction to Multiple Time Series Analysis".

    Keywords: lag length, AIC, BIC.

    Args:
        max_lags: The highest order. If omitted 12(n/100)^0.25, lowered until there are three rows per regressor.

    Example:
        =VAR_LAGS({"Oil","CPI"; 10,20; 12,21; 11,23; 14,22; 13,25; 16,24; 18,26; 17,29; 15,28;
            19,27; 21,30; 20,33; 23,31; 22,34}, "constant", 2)
        Lags | AIC | BIC | HQC
        1 | 0.4175 | 0.6600 | 0.3278
        2 | 0.6745 | 1.0786 | 0.5249
        Chosen | 1 | 1 | 1
    """
    system = System.read(data, break_at)
    if max_lags is None:
        others = len(system.deterministic(FREE_TERMS[trend], shifts=True))
        max_lags = max(1, min(default_max_lags(system.length, 0, system.size, others), system.most_lags_at_break))
    elif max_lags * system.size < system.length:  # else too few rows are the better reason
        system_work.naming(lags="max_lags").require(lags=max_lags, series=system.size, rows=system.length)
    longest = Autoregression.fit(system, max_lags, trend)
    rows, orders = longest.equations.rows, np.arange(1, max_lags + 1)
    terms = longest.other_terms + system.size * orders
    # A shorter order drops the last regressors, so its residuals' cross-products are in the same R factor.
    unexplained = [longest.equations.r_factor[count:, -system.size :] for count in terms]
    misfit = np.array([np.linalg.slogdet(part.T @ part / rows)[1] for part in unexplained])
    penalties = {"AIC": 2, "BIC": np.log(rows), "HQC": 2 * np.log(np.log(rows))}
    criteria = {name: misfit + penalty * system.size * terms / rows for name, penalty in penalties.items()}
    chosen = {name: int(values.argmin()) + 1 for name, values in criteria.items()}
    if at_limit := [name for name, order in chosen.items() if order == max_lags]:
        note(f"the highest order tried is chosen by {', '.join(at_limit)}; a higher one may be better")
    return with_row(table("Lags", orders, criteria), "Chosen", chosen)
