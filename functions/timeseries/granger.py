"""Granger causality within a vector autoregression."""

from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, worksheet_function
from quantsheet.functions.core.arguments import Count, Label, Moment, PositiveCount, SeriesTable
from quantsheet.functions.core.labels import find_column, label_text
from quantsheet.functions.estimation.significance import chi_square_p, f_p
from quantsheet.functions.timeseries.autoregression import Autoregression
from quantsheet.functions.timeseries.equations import block_wald
from quantsheet.functions.timeseries.marks import stars
from quantsheet.functions.timeseries.systems import System, Trend, note_order


@worksheet_function("GRANGER_TEST", in_time=("data",), costly=True)
def granger_test(
    data: SeriesTable,
    lags: PositiveCount,
    cause: list[Label] | None = None,
    effect: list[Label] | None = None,
    trend: Trend = "constant",
    extra_lags: Count = 0,
    break_at: Moment | None = None,
) -> pd.DataFrame:
    """Whether the past of the cause helps to predict the effect, given the past of all the other series.

    The null is that the lags of the causes vanish from the equations of the effects. F is the Wald statistic over its
    df, with the residual df of the whole system as df2, as in JMulTi and statsmodels; it determines the significance
    stars (10, 5 and 1%) and the finding. The last column is the textbook F test of the effect's equation alone, as in
    R's grangertest.

    With neither cause nor effect every ordered pair is tested. With one of them, it is tested as a block against each
    other column in turn.

    Source: Clive Granger, "Investigating causal relations by econometric models and cross-spectral methods".

    Keywords: Granger causality, Toda-Yamamoto, przyczynowość.

    Args:
        cause: The heading or number of a column, or a list of them to test jointly.
        effect: Likewise, the columns to be predicted.
        extra_lags: Further lags that are fitted but not tested; 1 makes the test valid for series with a unit root
            (Toda and Yamamoto). The residual covariance is then divided by the rows, not by their df.

    Example:
        =GRANGER_TEST({"Oil","CPI"; 10,20; 12,21; 11,23; 14,22; 13,25; 16,24; 18,26; 17,29; 15,28;
            19,27; 21,30; 20,33; 23,31; 22,34}, 1)
        Cause (VAR with 1 lag) | Effect | Wald | df | p-value | F | df1 | df2 | p-value of F | Stars | ...
        Oil | CPI | 176.7736 | 1 | 0.0000 | 176.7736 | 1 | 20 | 0.0000 | *** | ...
        CPI | Oil | 3.5770 | 1 | 0.0586 | 3.5770 | 1 | 20 | 0.0732 | * | ...
    """
    system = System.read(data, break_at, least_series=2)
    pairs = _pairs(data.columns, cause, effect)
    model = Autoregression.fit(system, lags + extra_lags, trend)
    note_order(lags, extra_lags)
    return pd.DataFrame([_test(model, lags, *pair) for pair in pairs], dtype=object).set_index("Cause")


def _pairs(headings: pd.Index, cause: list[Any] | None, effect: list[Any] | None) -> list[tuple[list[int], list[int]]]:
    causes = list(dict.fromkeys(find_column(headings, each, "cause") for each in cause or ()))
    effects = list(dict.fromkeys(find_column(headings, each, "effect") for each in effect or ()))
    if both := set(causes) & set(effects):
        raise InputError(f"{label_text(headings[min(both)])} is both a cause and an effect; name it in one of them.")
    if causes and effects:
        return [(causes, effects)]
    others = [[column] for column in range(len(headings)) if column not in causes + effects]
    if not others:
        raise InputError(f"{'cause' if causes else 'effect'}: every column is named; leave at least one out.")
    if causes or effects:
        return [(causes or other, effects or other) for other in others]
    return list(permutations(others, 2))


def _test(model: Autoregression, lags: int, causes: list[int], effects: list[int]) -> dict[str, Any]:
    fit, system = model.equations, model.system
    places = model.places(causes, lags)
    per_df = block_wald(
        fit.coefficients[np.ix_(places, effects)],
        fit.inverse_products[np.ix_(places, places)],
        fit.residual_products[np.ix_(effects, effects)],
    )
    wald = per_df * (fit.rows if model.lags > lags else fit.df)
    df = len(places) * len(effects)
    p = float(f_p(wald / df, df, system.size * fit.df))
    cause, effect = (" and ".join(system.names[column] for column in side) for side in (causes, effects))
    claim = f"{cause} {'causes' if len(causes) == 1 else 'cause'} {effect}"
    return {
        "Cause": cause,
        "Effect": effect,
        "Wald": wald,
        "df": df,
        "p-value": chi_square_p(wald, df),
        "F": wald / df,
        "df1": df,
        "df2": system.size * fit.df,
        "p-value of F": p,
        "Stars": stars(p)[0],
        "Finding at 5%": claim if p < 0.05 else f"no evidence that {claim}",
        "p-value, one equation": f_p(per_df * fit.df / df, df, fit.df) if len(effects) == 1 else None,
    }
