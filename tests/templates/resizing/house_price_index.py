def larger(example):
    """Monthly data whose last year is incomplete."""
    months = [
        [
            f"{2004 + row // 12}-{row % 12 + 1:02}",
            *(scale * 1.004**row if row >= start else None for scale, start in SOURCES),
        ]
        for row in range(200)
    ]
    years = range(1980, 2010)
    return {
        "quarterly": [["Month", "Official", "Bank", "Agency", "Portal"], *months],
        "yearly": [["Year", "Notaries"], *([year, 1.05 ** (year - 1980) + year % 3 / 50] for year in years)],
        "suspects": [["Year", "Costs", "Rents"], *([year, year - 1900.0, year - 1950.0] for year in years)],
    }


def smaller(example):
    header, *body = example["quarterly"]
    return {"quarterly": [row[:3] for row in [header, *body[8:28]]]}


SOURCES = ((100, 72), (7, 36), (3000, 12), (50, 2))  # the scale of each, and its first row


def quarters(official_from):
    """Rents grow by 10% a year, and the agency has them on another scale."""
    levels = [100 * 1.1 ** (step / 4) for step in range(16)]
    rows = [
        [f"{2018 + step // 4}Q{step % 4 + 1}", level if step >= official_from else None, 3 * level]
        for step, level in enumerate(levels)
    ]
    return [["Quarter", "Rents", "Agency"], *reversed(rows)]


def an_exact_donor(example):
    return {"quarterly": quarters(8), "suspects": [["Year", "Wages"], *([2018 + n, 1.1**n] for n in range(4))]}


def nothing_to_fill(example):
    return {"quarterly": quarters(0)}


STORIES = {
    an_exact_donor: ["Rents starts in 2020Q1", "back to 2018Q1, filling 8", "+10.0% a year", "No donor", "None of"],
    nothing_to_fill: ["none of its donors reaches further back", "From 2018 to 2021"],
}
