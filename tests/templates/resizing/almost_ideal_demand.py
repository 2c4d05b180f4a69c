def larger(example):
    header, *households = example["households"][:150]
    prices = example["prices"]
    return {
        "households": [
            [*header, "pets"],
            *([1.0 + place % 2, *row[1:], row[3] / 9 + place % 7 / 500] for place, row in enumerate(households)),
        ],
        "prices": [[*prices[0], "pets"], *([*row, 100.0 + month % 13] for month, row in enumerate(prices[1:]))],
        "groups": [*example["groups"], ["pets", "W7"]],
        "impute": "W2",
        "method": "stone",
    }


def smaller(example):
    return {
        "households": [row[:7] for row in example["households"][:150]],
        "prices": [row[:5] for row in example["prices"]],
        "groups": [
            ["Category", "Group"],
            ["Food", "A"],
            ["Alcohol and tobacco", "A"],
            ["Clothing", "B"],
            ["Housing", "C"],
        ],
    }
