def larger(example):
    """More categories, and so more columns and steps, but few firms: the example is already long."""
    header, *rows = example["firms"]
    firms = [[f"{section}{int(days) % 2}", days, closed] for section, days, closed in rows[::8]]
    return {"firms": [header, *firms], "cohort": [*example["cohort"], ["Other", 5.0, 2.0, 1.0]]}


def smaller(example):
    header, *rows = example["firms"]
    return {"firms": [header, *[row for row in rows if row[0] in "CKM"][::4]]}


def cohorts(**closed):
    """40 firms per trade, of which so many close, one a month."""
    rows = [
        [trade, float(month) if month <= count else 48.0, float(month <= count)]
        for trade, count in closed.items()
        for month in range(1, 41)
    ]
    return {"firms": [["Branża", "Miesiące", "Zamknięta"], *rows]}


def one_fragile_trade(example):
    return cohorts(Bars=30, Dentists=4, Lawyers=4)


def all_alike(example):
    return cohorts(Bars=10, Shops=10)


STORIES = {
    one_fragile_trade: [
        "Dentists+Lawyers, of which 10.0% closed, and the shortest-lived Bars, with 75.0%",
        "keep 100.0%",
        "12 units of Miesiące",
    ],
    all_alike: ["No difference in survival by Branża", "merge into one group, of which 25.0% closed"],
}
