def larger(example):
    header, *people = example["survey"]
    more = [[f"P{number}", *row[1:], number % 7] for number, row in enumerate(people * 2)]
    return {"survey": [[*header, "L11"], *more], "items": "L1, L2, L11", "clusters": None}


def smaller(example):
    return {"survey": [row[:6] for row in example["survey"][:13]], "parameters": [], "clusters": 1}


def shoppers_and_posters(example):
    people = [[f"P{n}", "shop" if n < 9 else "post", 1 + n % 2 + 3 * (n < 9), 3 - (n == 0)] for n in range(15)]
    survey = [["Who", "Buys", "Trust", "Price"], *people]
    return {"survey": survey, "items": "Price, Trust", "clusters": 2, "parameters": []}


def one_mixed_segment(example):
    return shoppers_and_posters(example) | {"clusters": 1, "min_share": 0.9}


STORIES = {
    shoppers_and_posters: ["largest holds 60%", "100% answer “shop” to Buys", "Trust divides", "4.44 in segment 1"],
    one_mixed_segment: ["are in one segment", "no typical answer to Buys"],
}
