import numpy as np

from support.rankings import in_step

RATIOS = ["ROE", "ROA", "Margin", "Quick ratio", "Current ratio", "Debt"]


def ratios(firms, seed):
    values = np.random.default_rng(seed).normal(3, 2, (len(firms), len(RATIOS))).tolist()
    return [["Firm", *RATIOS], *([f"Firm {firm}", *row] for firm, row in zip(firms, values, strict=True))]


def larger(example):
    return {
        "data": ratios(range(40), 0),
        "second_year": ratios(range(5, 45), 1),
        "directions": [["Variable", "Direction"], *([name, "min" if name == "Debt" else "max"] for name in RATIOS)],
        "critical": [["Variable", 2023, 2024], *([name, 2, 2.5] for name in RATIOS)],
        "sectors": [["Firm", "Sector"], *([f"Firm {firm}", f"Sector {firm % 4}"] for firm in range(45))],
    }


def smaller(example):
    return {
        "data": [row[:3] for row in example["data"][:5]],
        "critical": example["critical"][:3],
        "firm": example["firm"][:3],
    }


def all_sound(example):
    """Oak's ratios are 11 and 0.9 of their critical values to the good."""
    return in_step() | {"critical": [["Ratio", "Norm"], ["Jobs", 5], ["Crime", 20]]}


def no_critical_values(example):
    return in_step()


STORIES = {
    all_sound: ["finds 6 of 6 firms sound", "none weak", "The highest m, 5.95, is that of Oak", "headed Norm"],
    no_critical_values: ["in year 1, Oak takes first place of 6, with a score q of 2.00", "without critical values"],
}
