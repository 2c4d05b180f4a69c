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
