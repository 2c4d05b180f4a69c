"""Small tables for the templates of rankings, built so that the answers are known beforehand."""

TOWNS = ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak"]


def towns(**columns):
    """A column of each name for the first few towns."""
    return [["Town", *columns], *map(list, zip(TOWNS, *columns.values(), strict=False))]


def directions(**words):
    return [["Zmienna", "Kierunek"], *map(list, words.items())]


def in_step():
    """Both criteria rise evenly from Ash to Oak, so every min-max or TOPSIS score is 0, 0.2, ..., 1."""
    return {
        "data": towns(Jobs=[10, 20, 30, 40, 50, 60], Crime=[12, 10, 8, 6, 4, 2]),
        "directions": directions(Crime="destymulanta", Jobs="stymulanta"),
    }


def by_period(periods, **columns):
    """A long table. Each column has a list of the towns' values for each period."""
    return [
        ["Town", "Period", *columns],
        *(
            [town, period, *values]
            for place, period in enumerate(periods)
            for town, *values in zip(TOWNS, *(column[place] for column in columns.values()), strict=False)
        ),
    ]
