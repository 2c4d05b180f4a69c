"""What a user would script with each peer, from the same lists of cells. It runs in the peer's own environment."""

import numpy as np


def flat(cells):
    return np.array([row[0] for row in cells])


def as_triangle(cells):
    import chainladder
    import pandas as pd

    known = [
        (2000 + origin, 2000 + origin + lag, paid)
        for origin, row in enumerate(cells)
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


def topsis(cells):
    from pymcdm.methods import TOPSIS

    criteria = len(cells[0])
    return TOPSIS()(np.array(cells), np.full(criteria, 1 / criteria), np.ones(criteria))


def dea(inputs, outputs):
    import dealib

    return dealib.dea(np.array(inputs), np.array(outputs), rts="vrs").eff


def kaplan_meier(times, events):
    import lifelines

    return [lifelines.KaplanMeierFitter().fit(flat(times), flat(events)).median_survival_time_]


def cox(times, events, x):
    import lifelines
    import pandas as pd

    table = pd.DataFrame(np.array(x)).assign(time=flat(times), event=flat(events))
    return lifelines.CoxPHFitter().fit(table, "time", "event").hazard_ratios_


def poisson(y, x):
    import statsmodels.api as sm

    return sm.GLM(flat(y[1:]), sm.add_constant(np.array(x[1:])), sm.families.Poisson()).fit().bse
