import datetime


def larger(example):
    days = [datetime.datetime(2015, 1, 5) + datetime.timedelta(weeks=week) for week in range(230)]
    rows = [[day, 900 + week % 7, 10 * 1.02**week, 300, 5 * 1.01**week + week % 3] for week, day in enumerate(days)]
    return {"assets": [["Week", "Cash", "Cards", "Cash in shops", "Cards in shops"], *rows]}


def smaller(example):
    rows = [[2010 + year, 100, 4 * 1.5**year + year % 2] for year in range(8)]
    return {"assets": [["Year", "Petrol", "Electric"], *rows], "method": "logit", "horizon": 5, "short_horizon": 2}
