def larger(example):
    header, *reports = example["reports"]
    later = [[row[0], 2014, *row[2:]] for row in reports[:100]]
    later[-1][3] = None
    rows = [[*header, "Auditor"], *([*row, "ABC"[place % 3]] for place, row in enumerate(reports + later))]
    return {"reports": rows, "trees": 40}


def smaller(example):
    header, *reports = example["reports"]
    return {
        "reports": [row[:6] for row in [header, *reports[::4]]],
        "new": [row[:4] for row in example["new"]],
        "trees": 40,
    }
