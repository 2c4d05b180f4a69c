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


def heat_drives_sales(example):
    """Sales are 100 and twice the heat, within 0.01. The last quarter has no sales yet, and comes first."""
    heat = [3, 9, 14, 6, 2, 11, 17, 5, 4, 8, 15, 7, 1, 12, 16, 10]
    rows = [[f"{2021 + at // 4}Q{at % 4 + 1}", 100 + 2 * each + at % 3 / 100, each] for at, each in enumerate(heat)]
    rows[-1][1] = None
    return {
        "information": [["Kwartał", "Sprzedaż", "Upał"], *rows[::-1]],
        "window_length": 8,
        "variants": [example["variants"][0], ["small", 5, 3, 100, 200, 900], ["large", 5, 3, 500, 1000, 900]],
        "plan": [example["plan"][0], ["cones", 100, 3, 2, 100, 3, 2.5]],
    }


def nothing_helps(example):
    rows = [
        [2017 + at, sales, noise] for at, (sales, noise) in enumerate(zip([1, 2] * 4, [1, 1, 2, 2] * 2, strict=True))
    ]
    return {"information": [["Year", "Sales", "Noise"], *rows], "plan": [example["plan"][0], ["cones", *[9, 3, 2] * 2]]}


STORIES = {
    heat_drives_sales: [
        "plan for Sprzedaż: Upał",
        "7 plans",
        "in 2024Q4 is 120",
        "1,053 after tax at 19%, from: large",
        "50 against a plan of 100; the main cause was unit cost (-50)",
        "No fixed costs are given",
    ],
    nothing_helps: ["none passes the filter", "too few periods", "Profit was 9, as planned"],
}
