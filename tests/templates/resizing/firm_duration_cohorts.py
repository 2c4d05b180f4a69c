import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    sections = np.arange(1, 17).repeat(100)
    months = np.ceil(random.exponential(10 + 5 * (sections // 2)))
    ends = 20 + 3 * sections
    rows = zip(sections, np.minimum(months, ends), months <= ends, strict=True)
    return {"firms": [["Code", "Time", "Ended"], *([float(cell) for cell in row] for row in rows)]}


def smaller(example):
    header, *rows = example["firms"]
    return {"firms": [header, *(row for row in rows if row[0] in "CK" and row[1] < 20)], "dates": example["dates"][:4]}
