def larger(example):
    header, *survey = example["survey"]
    more = [[f"Again {row[0]}", *row[1:]] for row in survey[:200]]
    more[0][-1] = more[-1][2] = None
    rows = [[*header, "garden"], *([*row, place % 2] for place, row in enumerate(survey + more))]
    return {"survey": rows, "terms": [*example["terms"], ["education"]], "categories": example["categories"], "bins": 3}


def smaller(example):
    return {"survey": [[*row[:3], *row[-3:]] for row in example["survey"][:300]], "bins": 2}
