def larger(example):
    header, *people = example["survey"]
    more = [[f"P{number}", *row[1:], number % 7] for number, row in enumerate(people * 2)]
    return {"survey": [[*header, "L11"], *more], "items": "L1, L2, L11", "clusters": None}


def smaller(example):
    return {"survey": [row[:6] for row in example["survey"][:13]], "parameters": [], "clusters": 1}
