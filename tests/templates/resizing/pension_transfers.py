import datetime

import numpy as np

FUNDS = ["Żubr", "Łoś", "Sokół", "Jeleń"]


def history(periods, count, funds=FUNDS, header=("Kwartał", "Z funduszu", "Do funduszu", "Liczba osób")):
    """`count(period's number, giver's number, receiver's number)`, listed newest first."""
    routes = [(giver, to) for giver in range(len(funds)) for to in range(len(funds)) if giver != to]
    rows = [
        [period, funds[giver], funds[to], count(t, giver, to)]
        for t, period in enumerate(periods)
        for giver, to in routes
    ]
    return [list(header), *rows[::-1]]


def roman_quarters(count):
    return [f"{('I', 'II', 'III', 'IV')[t % 4]} kw. {2021 + t // 4}" for t in range(count)]


def larger(example):
    random, funds = np.random.default_rng(0), [f"OFE {number}" for number in range(11)]
    months = [datetime.datetime(2022 + t // 12, t % 12 + 1, 1) for t in range(18)]
    return {"data": history(months, lambda *_: int(random.poisson(60)), funds, ("Date", "Origin", "Destination", "n"))}


def smaller(example):
    return {"data": history([2023, 2024], lambda t, giver, to: 10 + t + 5 * to + giver * to, FUNDS[:3])}


def one_growing_route(example):
    """Żubr to Jeleń carries 100, 150, ... 450; every other route 100."""
    return {"data": history(roman_quarters(8), lambda t, giver, to: 100 + 50 * t * ((giver, to) == (0, 3)))}


def still_with_a_merger(example):
    """Every route carries 100. With Łoś in Sokół, the 200 a period between them are no transfers."""
    return {
        "data": history(roman_quarters(4), lambda *_: 100),
        "mergers": [["Fundusz", "Przejmujący", "Okres"], ["Łoś", "Sokół", "2021Q4"]],
        "shown_period": "2021Q2",
    }


def too_short_to_test(example):
    return {"data": history([2022, 2023, 2024], lambda t, giver, to: 100 + 10 * t)}


def a_trend_that_began_late(example):
    """Flat until the held-out periods, so that weights tuned before them are 0 and tie with the naive forecast."""
    return {"data": history(range(2016, 2024), lambda t, giver, to: 100 + 20 * max(0, t - 5))}


STORIES = {
    one_growing_route: [
        "In IV kw. 2022, 1,550 members",
        "Jeleń gained most (+1,400) and Żubr lost most (-1,400)",
        "more concentrated",
        "route is Żubr to Jeleń",
        "forecast for 2023Q1 is 1,600 transfers (+3.2%). Out of sample, the method missed by 0.0%",
    ],
    still_with_a_merger: [
        "In II kw. 2021, 1,000 members changed funds, and each fund gained as many",
        "No route is shown to be favoured",
        "2022Q1 is only IV kw. 2021 repeated (1,000 transfers)",
        "Łoś counted as part of Sokół in every period, without the 800 moves",
    ],
    too_short_to_test: ["for 2025 is 1,560 transfers (+8.3%); the history is too short"],
    a_trend_that_began_late: ["no better than repeating the last period"],
}
