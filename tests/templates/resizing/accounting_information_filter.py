import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    signals = random.normal(size=(45, 8))
    sales = [*(10 + signals[:-1, 0] + random.normal(size=44)).tolist(), None]
    rows = [[year, *cells] for year, *cells in zip(range(1980, 2025), sales, *signals.T.tolist(), strict=True)]
    return {
        "information": [["Year", "Sales", *(f"Signal {letter}" for letter in "ABCDEFGH")], *rows],
        "variants": [*example["variants"], *([f"Offer {price}", price, 2, 500, 900, 800] for price in range(3, 12))],
        "plan": [*example["plan"], *([f"Cake {size}", size, 5, 3, size + 9, 5, 4] for size in range(1, 9))],
    }


def smaller(example):
    return {
        "information": [row[:3] for row in example["information"][:9]],
        "variants": example["variants"][:2],
        "plan": [],
    }
