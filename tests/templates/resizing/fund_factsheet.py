import numpy as np
import pandas as pd

from support import cells


def dated(days, **columns):
    return cells(pd.DataFrame({"Day": days.to_pydatetime(), **columns}).astype({"Day": object}))


def larger(example):
    days = pd.date_range("2018-01-05", periods=300, freq="7D")
    returns = np.random.default_rng(0).normal(0.002, 0.02, (9, 300))
    return {
        "data": dated(days, **{f"F{number}": each for number, each in enumerate(returns)}),
        "fund": "F3",
        "benchmark": "F0",
    }


def smaller(example):
    return {"data": [row[:2] for row in example["data"][:21]]}


def daily_prices_newest_first(example):
    """Two calendar years, in which Oak gains 10% a year more than an index that gains 10%."""
    days = pd.bdate_range("2021-12-31", "2024-01-01")
    time = np.linspace(0, 2, len(days))
    index = 100 * 1.1**time * (1 + 0.05 * np.sin(time * 20 * np.pi))
    oak = index * 1.1**time * np.r_[1, np.random.default_rng(0).normal(1, 1e-4, len(days) - 2), 1]
    header, *rows = dated(days, Note="x", Elm=index / 1.1**time, WIG=index, Oak=oak, Yield=3.0)
    options = {"kind": "prices", "fund": "Oak", "benchmark": "WIG", "rf": "Yield", "rf_kind": "yearly_per_cent"}
    return {"data": [header, *rows[::-1]], **options}


def a_deposit_in_per_cent(example):
    quarters = [[f"2023Q{quarter}", 1.0 + quarter % 2] for quarter in range(1, 4)]
    return {"data": [["Quarter", "Lokata"], *quarters], "kind": "per_cent"}


def still_down(example):
    return {"data": [["Year", "Fund"], [2020, 0.1], [2021, -0.2], [2022, -0.1], [2023, 0.05]]}


def no_benchmark_named(example):
    return {"data": [row[:4] for row in example["data"][:21]], "fund": "Example Fund"}


STORIES = {
    no_benchmark_named: ["Warning: Share index seems to be an index, but is ranked as a peer fund"],
    still_down: ["deepest fall was 28.0%, from 2020 to 2022, and it has not yet regained"],
    daily_prices_newest_first: [
        "Oak returned 21.0% a year over the 2.0 years to 2024-01-01, against 10.0% for WIG",
        "significantly above zero",
        "Of 2 funds",
        "number 1 by return",
    ],
    a_deposit_in_per_cent: ["Lokata returned 5.1% in all", "never fell from one quarter", "no risk-free column"],
}

_MONTHS = pd.date_range("2022-01-31", periods=14, freq="ME")
APART = {"kind": {"data": dated(_MONTHS, Fund=0.02 + np.cos(np.arange(14)) / 1000)}}  # prices or returns alike
