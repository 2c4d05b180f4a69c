def larger(example):
    header, *rows = example["life_tables"]
    tables = [[*header, "CZ men", "CZ women"], *([*row, 0.9 * row[1], 0.9 * row[2]] for row in rows)]
    return {
        "life_tables": tables,
        "claimants": [*example["claimants"], ["Mother", 70.0, "CZ women", 0.0, None]],
        "benefits": [*example["benefits"], ["XX", 900.0, 450.0, 450.0, "CZ men", "CZ women"]],
    }


def smaller(example):
    header, *rows = example["life_tables"]
    return {"life_tables": [header[:2], *(row[:2] for row in rows[:97])]}


def nobody_dies_before_100(example):
    """Without interest or indexation, each annuity is the sum of its payments."""
    return {
        "life_tables": [
            ["Wiek", "Kobiety", "Mężczyźni"],
            *([float(age), age // 100, age // 100] for age in range(101)),
        ],
        "claimants": [["Kto", "Wiek", "Tablica", "Udział", "Lata"], ["Ola", 40.0, "Kobiety", 0.5, 10.0]],
        **dict.fromkeys(("rate", "growth", "consumption", "wage_growth"), 0.0),
        "wage": 1000.0,
        "victim_age": 91.0,
        "monthly": 100.0,
    }


STORIES = {
    nobody_dies_before_100: [
        "1 dependant are worth 5,000, which the limit of 75,000 covers in full",
        "worth 12,000 for a male and 12,000 for a female",
        "loses nothing",
        "Mężczyźni for males and Kobiety for females",
        "The unindexed awards are the example's",
    ],
}
