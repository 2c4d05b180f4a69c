QUICK = {"trees": 10, "folds": 2}


def larger(example):
    """With one more ratio, no flags, and new firms whose outcome is not known."""
    firms = [row[:13] for row in example["firms"]] + example["new"][1:40]
    wider = [[row[0], place % 7 if place else "X0", *row[1:]] for place, row in enumerate(firms)]
    return {"firms": wider, "new": [row[:-1] for row in wider[:200]], **QUICK}


def smaller(example):
    header, *firms = example["firms"]
    return {"firms": [[*row[:4], *row[-3:]] for row in [header, *firms[::2]]], **QUICK}
