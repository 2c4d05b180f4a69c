import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    rows = [[f"District {number}", *random.uniform(100, 900, 5).tolist()] for number in range(40)]
    return {"counts": [["District", "Pupils", "Entrants", "Dropouts", "Rooms", "Teachers"], *rows]}


def smaller(example):
    return {"ratios": example["ratios"][:6], "counts": [], "returns_to_scale": "vrs"}


def districts(dropouts):
    rows = [[name, 100, 50, count, 10, 5] for name, count in zip(("East", "West"), dropouts, strict=True)]
    return {"counts": [["District", "Pupils", "Entrants", "Dropouts", "Rooms", "Teachers"], *rows]}


def west_does_half_as_well(example):
    return districts([20, 40])


def both_alike(example):
    return districts([20, 20])


STORIES = {
    west_does_half_as_well: ["1 of 2 regions: East", "Rooms would have to rise by 10", "(50%)", "Pupils as patients"],
    both_alike: ["No region is shown to lag", "fewer than 12 regions"],
}
APART = {"source": {}}
