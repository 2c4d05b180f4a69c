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
