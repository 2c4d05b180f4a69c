import numpy as np


def larger(example):
    values = np.random.default_rng(0).lognormal(size=(120, 9)).tolist()
    values[5][2] = None
    rows = [[f"C{place}", f"kind {place % 20}", *row] for place, row in enumerate(values)]
    return {"data": [["Client", "Kind", *(f"v{place}" for place in range(9))], *rows]}


def smaller(example):
    return {"data": [["Shop", "Sales"], *([f"Shop {sales}", sales] for sales in (3, 4, 6, 7, 9))]}


def untidy(example):
    costs, fees = [9, 8, 7, None, 5, 4, None, 2], [1, 2, "ask", 4, 5, 6, 7, 8]
    columns = range(101, 109), range(2011, 2019), [1, 2, 3, 4, 5, 6, 7, 80], costs, fees
    return {
        "data": [["Id", "Year", "Sales", "Cost", "Fee"], *map(list, zip(*columns, strict=True))],
        "method": "spearman",
    }


STORIES = {
    smaller: ["5 rows and 2 columns: 1 of numbers and 1 of text", "No cell is blank", "No number lies far"],
    untidy: [
        "2 of numbers",
        "2 blanks, most of all in Cost (2), and 6 complete rows",
        "the farthest is 80 in Sales (108)",
        "-1.00, between Sales and Cost (Spearman, 6 rows)",
        'Fee has 1 text among its numbers ("ask" in row 3)',
    ],
}
