import numpy as np


def larger(example):
    random, codes = np.random.default_rng(0), [row[0] for row in example["scale"][1:]]
    criteria = [f"Aspect {number}" for number in range(9)]
    return {
        "ratings": [
            ["Supplier", *criteria],
            *([f"Firm {firm}", *random.choice(codes, 9).tolist()] for firm in range(14)),
        ],
        "weights": [
            ["Criterion", "Description", "Weight"],
            *([name, None, place + 1] for place, name in enumerate(criteria)),
        ],
    }


def smaller(example):
    return {"ratings": [row[:3] for row in example["ratings"][:3]]}


def best_on_everything(example):
    """BD is the triangle 0.9;1;1, whose mean is 0.967, and BS its mirror image."""
    return {"ratings": [["Offer", "Price", "Speed"], ["Slow", "BS", "BS"], ["Quick", "BD", "BD"]]}


def mirror_images(example):
    return {"ratings": [["Offer", "Price", "Speed"], ["Cheap", "BD", "BS"], ["Quick", "BS", "BD"]]}


STORIES = {
    best_on_everything: ["Quick ranks first, with a mean score of 0.967", "0.933 over Slow is more", "No change in"],
    mirror_images: ["Cheap and Quick tie for first", "count equally"],
}
