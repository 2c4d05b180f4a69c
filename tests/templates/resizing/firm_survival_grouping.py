def larger(example):
    """More categories, and so more columns and steps, but few firms: the example is already long."""
    header, *rows = example["firms"]
    firms = [[f"{section}{int(days) % 2}", days, closed] for section, days, closed in rows[::8]]
    return {"firms": [header, *firms], "cohort": [*example["cohort"], ["Other", 5.0, 2.0, 1.0]]}


def smaller(example):
    header, *rows = example["firms"]
    return {"firms": [header, *[row for row in rows if row[0] in "CKM"][::4]]}
