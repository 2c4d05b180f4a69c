import datetime


def larger(example):
    days = [datetime.datetime(2015, 1, 5) + datetime.timedelta(weeks=week) for week in range(230)]
    rows = [[day, 900 + week % 7, 10 * 1.02**week, 300, 5 * 1.01**week + week % 3] for week, day in enumerate(days)]
    return {"assets": [["Week", "Cash", "Cards", "Cash in shops", "Cards in shops"], *rows]}


def smaller(example):
    rows = [[2010 + year, 100, 4 * 1.5**year + year % 2] for year in range(8)]
    return {"assets": [["Year", "Petrol", "Electric"], *rows], "method": "logit", "horizon": 5, "short_horizon": 2}


def odds_double_every_year(example):
    """The odds are 1 in 2022, and 8 three years after the data end. The newest row comes first."""
    rows = [[year, 100, 100 * 2.0 ** (year - 2022)] for year in range(2022, 2013, -1)]
    return {"assets": [["Year", "Petrol", "Electric"], *rows]}


def newcomer_retreats(example):
    rows = [[f"{2020 + step // 4}Q{step % 4 + 1}", 100, 100 * 0.8**step + step % 2] for step in range(8)]
    rows[3][2] = None
    return {"assets": [["Quarter", "Shops", "Catalogue"], *rows]}


def no_trend(example):
    rows = [[2015 + step, 100, new] for step, new in enumerate([20, 30, 22, 28, 21, 29, 23])]
    return {"assets": [["Year", "Gas", "Heat pumps"], *rows], "method": "logit"}


STORIES = {
    odds_double_every_year: ["0.4% in 2014 to 50.0% in 2022", "passes 50% in 2022 (", "88.9% in 2025"],
    newcomer_retreats: ["Catalogue went from 50.0% in 2020Q1", "losing share", "stands in for a period"],
    no_trend: ["too slowly or too unevenly"],
}
