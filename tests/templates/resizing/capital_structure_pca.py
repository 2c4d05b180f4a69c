def larger(example):
    header, *rows = example["statements"]
    later = [[company, year + 17, *items] for company, year, *items in rows if year < 2002]
    return {"statements": [header, *rows, *later], "dimensions": 4, "rotation": "varimax"}


def smaller(example):
    header, *rows = example["statements"]
    return {"statements": [header, *(row for row in rows[: 12 * 17] if row[1] < 2002)], "method": "principal_axis"}
