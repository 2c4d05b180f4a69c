import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    sections = np.arange(1, 17).repeat(100)
    months = np.ceil(random.exponential(10 + 5 * (sections // 2)))
    ends = 20 + 3 * sections
    rows = zip(sections, np.minimum(months, ends), months <= ends, strict=True)
    return {"firms": [["Code", "Time", "Ended"], *([float(cell) for cell in row] for row in rows)]}


def smaller(example):
    header, *rows = example["firms"]
    return {"firms": [header, *(row for row in rows if row[0] in "CK" and row[1] < 20)], "dates": example["dates"][:4]}


def cohorts(**closed_each_year):
    """100 firms per trade, of which some close at the end of each of three years."""
    rows = [
        [trade, *row]
        for trade, closed in closed_each_year.items()
        for row in (*([year, 1.0, closed] for year in (1.0, 2.0, 3.0)), [4.0, 0.0, 100 - 3 * closed])
    ]
    return {"firms": [["Branża", "Lata", "Zamknięta", "Liczba"], *rows]}


def one_fragile_trade(example):
    return cohorts(Bars=30.0, Dentists=5.0, Lawyers=5.0)


def all_alike(example):
    return cohorts(Bars=10.0, Shops=10.0)


STORIES = {
    one_fragile_trade: [
        "Of 300 firms, 120 (40.0%)",
        "differs by Branża",
        "Dentists+Lawyers lasts longest and Bars shortest",
        "5.0% of Dentists+Lawyers had closed, and 30.0% of Bars",
        "A year is taken to be 1 ",
    ],
    all_alike: ["No difference in survival", "All 2 sections", "between 3.00 and 3.25 years"],
}
