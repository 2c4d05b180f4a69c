import numpy as np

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
