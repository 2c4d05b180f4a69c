import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from quantsheet.addin.cells import evaluate
from support import cells, corner, frame, grid, reason, rows, study_grid
from support.references import checked

DAY = pd.DataFrame(
    {
        "time": 45000.4 + np.arange(8) / 100,
        "price": [10, 10.1, 10.1, 10, 9.9, 10, 10.1, 10.2],
        "volume": [100, 200, 100, 300, 100, 200, 100, 400],
    }
)


def signs(trades, method):
    return list(frame("TRADE_SIGNS", trades, method).Sign)


def measures(trades, *options):
    return rows("DAILY_LIQUIDITY", trades, 5, "tick", *options)[1][-2:]


def test_one_day_worked_by_hand():
    assert signs(cells(DAY), "tick") == [0, 1, 1, -1, -1, 1, 1, 1]
    assert measures(cells(DAY)) == pytest.approx([-0.00492615, 0.00923301], abs=1e-8)
    assert measures(cells(DAY), None, "drop")[0] == pytest.approx(-0.00656820, abs=1e-8)


@pytest.mark.parametrize(
    "trades",
    [
        cells(DAY)[1:],
        [["X", *row] for row in cells(DAY)[1:]],
        cells(DAY.sample(frac=1, random_state=0)),
        cells(DAY.assign(time=DAY.time.round(1))[::-1]),
        cells(DAY.assign(SYMBOL="X").iloc[:, ::-1]),
        cells(DAY.assign(Date="2023-03-15", time=[f"9:{minute:02}" for minute in range(5, 13)])),
        cells(DAY.assign(Date=45000, time=DAY.time % 1, price=DAY.price * 1e6)),
    ],
)
def test_every_layout_of_the_day_gives_the_same(trades):
    assert measures(trades) == pytest.approx([-0.00492615, 0.00923301], abs=1e-8)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("tick", [0, -1, 1, -1, 1, 1]),
        ("quote", [0, 0, -1, 1, 0, -1]),
        ("lee_ready", [0, -1, -1, 1, 1, -1]),
        ("emo", [0, -1, -1, -1, 1, 1]),
    ],
)
def test_the_rules_part_at_the_midpoint_inside_the_spread_and_without_a_quote(method, expected):
    trades = grid(
        "time, price, volume, bid, ask / 0.1, 0.5, 1, 0.4, 0.5 / 0.2, 0.15, 1, 0.1, 0.2 / 0.3, 0.3, 1, 0.3, 0.4"
        " / 0.4, 0.19, 1, 0.1, 0.2 / 0.5, 0.2, 1, 0.4, 0.3 / 0.6, 0.31, 1, 0.3, 0.4"
    )
    assert signs(trades, method) == expected
    assert signs([["time", "price", "volume", "low", "high"], *trades[1:]], method) == expected


def test_without_quotes_the_tick_rule_stands_in():
    assert "tick rule is used" in corner("TRADE_SIGNS", cells(DAY))
    assert "quote rule needs" in reason("TRADE_SIGNS", cells(DAY), "quote")


def test_a_simulated_market_gives_its_signs_and_its_spread():
    random, n, half_spread, impact = np.random.default_rng(6), 5000, 0.001, 0.0004
    truth = random.choice([-1, 1], n)
    middle = np.cumsum(np.r_[4, impact * truth[:-1] + random.normal(0, 0.0003, n - 1)])
    prices = {name: np.exp(middle + half_spread * side) for name, side in (("price", truth), ("bid", -1), ("ask", 1))}
    trades = cells(pd.DataFrame({"time": 45000 + np.arange(n) / n, "volume": 1, **prices}))
    assert signs(trades, "lee_ready")[1:] == list(truth[1:])
    spread = frame("DAILY_LIQUIDITY", trades, "unclassified=drop")["Realised spread"].iloc[0]
    assert spread == pytest.approx(2 * (half_spread - impact), abs=1.5e-4)


def test_the_example_trades():
    trades = study_grid("market-resiliency", "standin-trades.csv")
    assert_allclose(frame("TRADE_SIGNS", trades, "show=summary").loc["Total"].iloc[1:] * 3056, [1346, 1442, 268])
    daily = frame("DAILY_LIQUIDITY", trades)
    assert len(daily) == 6 * 45 and (daily.Trades == 0).sum() == 2
    assert_allclose(daily.iloc[0, -2:], [0.00232146, 0.00168084], atol=1e-8)


def test_nothing_reaches_across_days_and_a_calendar_adds_empty_ones():
    trades = cells(pd.concat([DAY, DAY.assign(time=DAY.time + 2, price=DAY.price * 3)]))
    header, first, idle, last = rows("DAILY_LIQUIDITY", trades, 5, "tick", grid("45000 / 45001 / 45002"))
    assert first[2:] == pytest.approx(last[2:]) and idle[1:] == [45001, 0, 0, 0, 0] and "1 day" in header[0]
    assert "calendar lacks" in reason("DAILY_LIQUIDITY", trades, 5, "tick", grid("45000 / 45001"))


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"price": 0}, "positive price"), ({"volume": -1}, "at least 0"), ({"time": range(1, 9)}, "time of day")],
)
def test_impossible_trades_are_refused(change, cause):
    assert cause in reason("DAILY_LIQUIDITY", cells(DAY.assign(**change)))


def test_size_groups_are_strict_at_the_limits_and_need_every_year():
    data = grid("Ticker, 2020, 2021 / A, 50, 50 / B, 40, _ / C, 30, 30 / D, 20, 5 / E, 10, 10")
    assert [row[1:] for row in rows("SIZE_GROUPS", data, "0.25; 0.75")[1:]] == [
        ["BIG", "BIG", "BIG"],
        ["", "MEDIUM", ""],
        ["MEDIUM", "MEDIUM", "MEDIUM"],
        ["", "MEDIUM", "SMALL"],
        ["", "SMALL", "MEDIUM"],
    ]
    assert "the lower first" in reason("SIZE_GROUPS", data, "0.7; 0.3")


@pytest.mark.parametrize("date1904", [False, True])
def test_the_calendar_meets_the_trades_in_either_date_system(date1904):
    trades = [list(DAY.columns), *DAY.to_numpy().tolist()]
    outcome = evaluate("DAILY_LIQUIDITY", [trades, 5, "tick", [[45000.0], [45001.0]]], date1904)
    assert [row[1:3] for row in outcome.rows[1:]] == [[45000, 8], [45001, 0]]


@checked("TRADE_SIGNS", "DAILY_LIQUIDITY", against="a direct calculation")
def test_signs_and_measures_by_their_definitions():
    random = np.random.default_rng(0)
    middle = 100 + random.integers(-1, 2, 200).cumsum()
    price, volume = pd.Series(middle + random.integers(-1, 2, 200)), pd.Series(random.integers(1, 9, 200))
    trades = cells(
        pd.DataFrame(
            {
                "time": 45000 + np.arange(200) / 400,
                "price": price,
                "volume": volume,
                "bid": middle - 1,
                "ask": middle + 1,
            }
        )
    )
    tick = np.sign(price.diff()).replace(0, np.nan).ffill().fillna(0)
    lee_ready = np.sign(price - middle).where(price != middle, tick).mask(price.index == 0, 0)
    assert (signs(trades, "tick"), signs(trades, "lee_ready")) == (tick.tolist(), lee_ready.tolist())
    spread, change = 2 * lee_ready * np.log(price / price.shift(-5)), np.log(price).diff().abs()
    expected = [np.average(spread[:-5], weights=volume[:-5]), np.average(change[1:], weights=volume[1:])]
    assert rows("DAILY_LIQUIDITY", trades)[1][-2:] == pytest.approx(expected)


@checked("SIZE_GROUPS", against="pandas")
def test_size_groups_against_pandas():
    sizes = pd.DataFrame(np.random.default_rng(0).lognormal(size=(24, 2)), columns=["Start", "End"])
    expected = sizes.apply(pd.qcut, q=[0, 0.3, 0.7, 1], labels=["SMALL", "MEDIUM", "BIG"])
    assert frame("SIZE_GROUPS", cells(sizes))[["Start", "End"]].to_numpy().tolist() == expected.to_numpy().tolist()
