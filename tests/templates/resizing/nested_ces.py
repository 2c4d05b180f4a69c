def larger(example):
    farms = example["farms"]
    more = [["mixed", "East", year + 5, *amounts] for _, _, year, *amounts in farms[1:301]]
    return {"farms": [*farms, *more], "nesting": "none", "type": "mixed"}


def smaller(example):
    return {"farms": example["farms"][:31], "fit_all": "no"}
