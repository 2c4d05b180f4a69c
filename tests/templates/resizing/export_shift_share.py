import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    keys = [[f"Region {region}", year] for region in range(1, 13) for year in range(2010, 2022)]
    return {
        "exports": [["Region", "Year", *"ABCDEFGHI"], *([*key, *random.uniform(50, 150, 9).tolist()] for key in keys)],
        "gdp": [["Region", "Year", "Group", "GDP"], *([*key, key[0][-1], random.uniform(4e3, 6e3)] for key in keys)],
        "base": "Region 3",
    }


def smaller(example):
    header, *body = example["exports"]
    return {"exports": [row[:4] for row in [header, *(row for row in body[:42] if row[1] < 2004)]]}


def two_towns(north, south):
    """The newer quarter comes first."""
    rows = [
        ["North", "2021Q1", *north],
        ["South", "2021Q1", *south],
        ["North", "2020Q4", 80, 20],
        ["South", "2020Q4", 20, 80],
    ]
    return {"exports": [["Town", "Quarter", "Food", "Cars"], *rows], "method": "classic"}


def the_mix_alone_decides(example):
    """Food grows by half everywhere, and cars not at all."""
    return two_towns([120, 20], [30, 80])


def all_grow_alike(example):
    return two_towns([88, 22], [22, 88])


STORIES = {
    the_mix_alone_decides: [
        "From 2020Q4 to 2021Q1",
        "25.0% per period",
        "+15.0 percentage points for North to -15.0 for South",
        "gives 0.0 points",
        "mix of sections +15.0",
    ],
    all_grow_alike: ["0 of the 2 grew faster", "All grew at the same rate"],
}
