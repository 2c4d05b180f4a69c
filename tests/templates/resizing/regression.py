import numpy as np


def table(**columns):
    return [list(columns), *map(list, zip(*(np.asarray(each).tolist() for each in columns.values()), strict=True))]


def larger(example):
    random = np.random.default_rng(0)
    x, area = random.normal(size=(7, 150)), random.choice(list("abcde"), 150)
    data = table(
        Area=area, **{f"v{place}": column for place, column in enumerate(x)}, Sales=x[0] + random.normal(size=150)
    )
    data[4][2] = None
    return {"data": data, "y": "Sales", "x": "v0; v1; Area", "x2": "v0; v1; v2; v3; v4; v5; v6; Area"}


def smaller(example):
    return {"data": table(Id=range(1, 7), Size=[3, 1, 4, 1, 5, 9], y=[2, 7, 1, 8, 2, 8.5])}


def a_straight_line(example):
    """Sales are 10 - 2 x Price, with errors that are balanced at every price. One row has a gap."""
    price, errors = np.repeat([1, 2, 3, 4], 4), 0.1 * np.array([1, 1, -1, -1] * 4)
    data = [*table(Note=["x"] * 16, Price=price, Sales=10 - 2 * price + errors), ["x", None, 3]]
    return {"data": data, "y": "Sales", "x": "Price"}


def even_odds(example):
    """Half of the owners pay, and half of the tenants."""
    return {"data": table(Home=["own"] * 8 + ["rent"] * 8, Paid=["yes", "no"] * 8), "y": "Paid"}


def doubled_claims(example):
    """The town has 20 claims per 100 years, and the country 10."""
    data = table(Area=[1, 1, 2, 2], Years=[400, 600, 100, 200], Claims=[41, 59, 21, 39])
    return {"data": data, "y": "Claims", "x": "Area", "exposure": "Years", "family": "poisson", "categories": "Area"}


STORIES = {
    a_straight_line: [
        "in 16 rows",
        "Sales is related to Price.",
        "one unit more of Price goes with a difference of -2",
        "no fault",
        "gaps in Price: row 17",
    ],
    even_odds: [
        "a logit of Paid",
        "no column is shown",
        "Home being rent rather than own",
        "% in the odds of Paid being yes",
    ],
    doubled_claims: ["Poisson model", "Area being 2 rather than 1 goes with 2", "proportional to Years"],
}
# An outcome of two positive values suits every family.
TWO_SIZES = table(Age=[3, 1, 4, 1, 5, 9, 2, 6], Size=[1, 20, 1, 1, 20, 20, 1, 1])
APART = {"family": {"data": TWO_SIZES, "y": "Size"}, "errors": {"cluster_by": "Region"}}
