import numpy as np

QUICK = {"trees": 10, "folds": 2}


def larger(example):
    """With one more ratio, no flags, and new firms whose outcome is not known."""
    firms = [row[:13] for row in example["firms"]] + example["new"][1:40]
    wider = [[row[0], place % 7 if place else "X0", *row[1:]] for place, row in enumerate(firms)]
    return {"firms": wider, "new": [row[:-1] for row in wider[:200]], **QUICK}


def smaller(example):
    header, *firms = example["firms"]
    return {"firms": [[*row[:4], *row[-3:]] for row in [header, *firms[::2]]], **QUICK}


def firms(outcomes, debts, cash):
    rows = zip(range(7001, 7001 + len(debts)), debts.tolist(), cash.tolist(), outcomes, strict=True)
    return [["KRS", "Dług", "Gotówka", "Los"], *map(list, rows)]


def debt_decides(example):
    """A third of the firms fail, all with far more debt than the rest."""
    random, failed = np.random.default_rng(0), np.arange(60) % 3 == 0
    table = firms(np.where(failed, "upadła", "działa").tolist(), 9 * failed + random.random(60), random.random(60))
    return {"firms": table, "new": [table[0][:3], ["Safe", 0.5, 0.5], ["Risky", 9.5, 0.5]], **QUICK}


def any_of_six_ratios_decides(example):
    """A firm fails if any of six ratios passes a threshold: too many rules for one small tree, and no smooth shape."""
    random = np.random.default_rng(1)
    ratios = random.normal(size=(400, 6))
    failed = (ratios > 1.2).any(axis=1)
    header = ["Firm", *(f"Ratio {letter}" for letter in "ABCDEF"), "Failed"]
    rows = [
        [f"F{row}", *cells, int(event)] for row, (cells, event) in enumerate(zip(ratios.tolist(), failed, strict=True))
    ]
    return {"firms": [header, *rows], "trees": 40, "folds": 2, "test_share": 0.5}


STORIES = {
    debt_decides: [
        "AUC of 1.00",
        "An AUC of exactly 1",
        "18 test firms",
        "finds 100% of the 6 failed firms",
        "more than Dług",
        "1 of 2 new firms",
        "for Risky",
        "Los is upadła",
        "a random 30%",
    ],
    any_of_six_ratios_decides: ["That is better at the 5% level", "a random 50%"],
}
APART = {"tune": debt_decides({}) | {"trees": 5}}
