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
