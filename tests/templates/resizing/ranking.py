import numpy as np

from support.rankings import by_period, in_step


def larger(example):
    values = np.random.default_rng(0).lognormal(3, 0.5, (3, 130, 6)).tolist()
    rows = [
        [year, "West", f"District {number}", *row]
        for year, table in zip((2024, 2022, 2023), values, strict=True)
        for number, row in enumerate(table)
    ]
    return {"data": [["Rok", "Województwo", "Powiat", *(f"Wskaźnik {number}" for number in range(6))], *rows]}


def smaller(example):
    header, *rows = example["data"]
    return {"data": [[row[0], *row[2:4]] for row in (header, *rows[:30:6])]}


def one_period(example):
    return in_step()


def forgotten_direction(example):
    """Crime is not known to be a cost, and Oak and Ash swap places; the newest quarter comes first."""
    jobs = [[60, 20, 30, 40, 50, 10], [10, 20, 30, 40, 50, 60]]
    crime = [[70 - each for each in quarter] for quarter in jobs]
    return {"data": by_period(["II kw. 2024", "IV kw. 2023"], Jobs=jobs, Shops=jobs, Parks=jobs, Crime=crime)}


def nothing_changes(example):
    return {"data": by_period([2022, 2023, 2024], Jobs=[[1, 2, 3], [3, 2, 1], [2, 4, 4.5]])}


def the_leader_has_a_blank(example):
    data = by_period([2023, 2024], Jobs=[[1, 2, 3, 4], [2, 3, 3, None]], Shops=[[1, 2, 3, 4], [2, 3, 3, 9]])
    return {"data": data}


STORIES = {
    one_period: [
        "Oak takes first place of 6, with a score of 1.000; Ash is last, with 0.000",
        "Less counts as better in Crime",
        "first place stays the same",
    ],
    forgotten_direction: [
        "In II kw. 2024, Ash takes first place of 6, with a score of 0.750",
        "From IV kw. 2023 to II kw. 2024, Ash rose most, by 5 places, and Oak fell most, by 5 places",
        "No directions are given",
        "Check the direction of Crime",
        "advises a look at Shops and Parks",
    ],
    nothing_changes: ["From 2022 to 2024, no object changed its rank"],
    the_leader_has_a_blank: [
        "Birch and Cedar share first place of 3",
        "no object fell in rank",
        "1 row left out for a blank in Jobs: Elm in 2024",
        "ranked in only one of 2023 and 2024",
    ],
}
