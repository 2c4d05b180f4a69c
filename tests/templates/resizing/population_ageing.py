def larger(example):
    series = example["series"]
    populations = dict.fromkeys(row[0] for row in series[1:])
    return {"populations": series, "healthy": [example["healthy"][0], *([name, 70.0, 65.0] for name in populations)]}


def smaller(example):
    return {"populations": [row[:4] for row in example["populations"][:43]], "series": example["series"][:64]}


def one_town(example):
    """15 years are left at 70 for women and at 60 for men; healthy life ends at 60."""
    rows = [[0, 60, 80, 80, 72], [60, 20, 16, 22, 15], [70, 10, 3, 15, 9], [80, 10, 1, 8, 5]]
    return {
        "populations": [["Town", "Wiek", "Kobiety", "Mężczyźni", "ex K", "ex M"], *(["Oakby", *row] for row in rows)],
        "healthy": [["Town", "Kobiety", "Mężczyźni"], ["Oakby", 60, 60]],
    }


STORIES = {
    one_town: [
        "at 65, 21.0% of people are old, and the women's share less the men's is +18.0 points",
        "left, 20.0% of people are old, and the women's share less the men's is 0.0 points",
        "70.0 years for women and 60.0 for men.",
        "ends, 30.0% of people",
    ],
}
