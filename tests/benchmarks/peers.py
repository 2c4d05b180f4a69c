"""What a user would script with each peer, from the same lists of cells. It runs in the peer's own environment."""

import numpy as np
import pandas as pd


def flat(cells):
    return np.array([row[0] for row in cells[1:]])


def beside_labels(cells):
    return np.array([row[1:] for row in cells[1:]])


def as_triangle(cells):
    import chainladder

    known = [
        (int(origin), int(origin) + lag, paid)
        for origin, *row in cells[1:]
        for lag, paid in enumerate(row)
        if paid is not None
    ]
    table = pd.DataFrame(known, columns=["origin", "valuation", "paid"])
    return chainladder.Triangle(table, origin="origin", development="valuation", columns="paid", cumulative=True)


def chain_ladder(cells):
    import chainladder

    return [chainladder.Chainladder().fit(as_triangle(cells)).ibnr_.sum()]


def mack(cells):
    import chainladder

    developed = chainladder.Development(sigma_interpolation="mack").fit_transform(as_triangle(cells))
    return [chainladder.MackChainladder().fit(developed).total_mack_std_err_.iloc[0, 0]]


def mack_by_segment(cells):
    import chainladder
    import pandas as pd

    table = pd.DataFrame(cells[1:], columns=cells[0]).astype({"Origin": int, "Valuation": int})
    triangles = chainladder.Triangle(table, "Origin", "Valuation", "Paid", "Segment", cumulative=True)
    developed = chainladder.Development(sigma_interpolation="mack").fit_transform(triangles)
    return sorted(chainladder.MackChainladder().fit(developed).total_mack_std_err_["Paid"])


def bootstrap(cells, runs):
    import chainladder

    samples = chainladder.BootstrapODPSample(n_sims=runs, random_state=0).fit_transform(as_triangle(cells))
    return [chainladder.Chainladder().fit(samples).ibnr_.sum("origin").values.mean()]


def sortino(cells):
    import empyrical

    return [empyrical.sortino_ratio(flat(cells))]


def garch(cells):
    from arch import arch_model

    fit = arch_model(flat(cells)).fit(disp="off")
    return pd.concat([fit.params, fit.std_err], axis="columns").iloc[2:, 0]


def rolling_sharpe(cells, length):
    """Like ours, it ends with rows of cells."""
    windows = pd.DataFrame(np.array(cells[1:]), columns=cells[0]).set_index("Date").rolling(length)
    ratios = windows.mean() / windows.std() * 252**0.5
    return ratios[length - 1 :].reset_index().to_numpy().tolist()[-1]


short_rolling_sharpe = long_rolling_sharpe = rolling_sharpe


def topsis(cells):
    from pymcdm.methods import TOPSIS

    criteria = len(cells[0]) - 1
    return TOPSIS()(beside_labels(cells), np.full(criteria, 1 / criteria), np.ones(criteria))


def dea(inputs, outputs):
    import dealib

    return dealib.dea(beside_labels(inputs), beside_labels(outputs), rts="vrs").eff


def kaplan_meier(times, events):
    import lifelines

    return [lifelines.KaplanMeierFitter().fit(flat(times), flat(events)).median_survival_time_]


def cox(times, events, x):
    import lifelines

    table = pd.DataFrame(np.array(x[1:])).assign(time=flat(times), event=flat(events))
    return lifelines.CoxPHFitter().fit(table, "time", "event").hazard_ratios_


def poisson(y, x):
    import statsmodels.api as sm

    return sm.GLM(flat(y), sm.add_constant(np.array(x[1:])), sm.families.Poisson()).fit().bse


def airline_model(cells):
    from statsmodels.tsa.arima.model import ARIMA

    values = np.array([row[1] for row in cells[1:]])
    return ARIMA(values, order=(0, 1, 1), seasonal_order=(0, 1, 1, 12)).fit().forecast(12)
