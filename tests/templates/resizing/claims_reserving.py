import numpy as np

APART = {"kind": {}}


def triangle(origins, lags, amounts):
    rows = (
        [origin, *row[: len(lags) - age].tolist()]
        for age, (origin, row) in enumerate(zip(origins, amounts, strict=True))
    )
    return [["Origin", *lags], *rows]


def larger(example):
    size = 20
    origins, lags = [f"{2020 + n // 4}Q{n % 4 + 1}" for n in range(size)], list(range(3, 3 * size + 1, 3))
    paid = np.random.default_rng(0).gamma(50, 20 * 0.7 ** np.arange(size), (size, size)).cumsum(axis=1)
    return {
        "paid": triangle(origins, lags, paid),
        "incurred": triangle(origins, lags, paid + 1500 * 0.7 ** np.arange(size)),
        "premium": [["Quarter", "Premium"], *([origin, 5000.0] for origin in origins)],
        "exclude": [["Origin", "Lag"], ["2021Q2", 3.0]],
        "rate": 0.04,
    }


def smaller(example):
    return {"paid": [["Year", 0.0, 1.0, 2.0], [2022.0, 100.0, 150.0, 180.0], [2023.0, 200.0, 300.0], [2024.0, 120.0]]}


def paid_alone(example):
    """Increments, newest first, with factors of 2, 1.5 and 1.1: reserves of 30, 130 and 230.

    A year earlier the factors were 2 and 300/210, so 100 + 81 was expected. The new 1.1 adds 30 to each of two
    earlier origins.
    """
    rows = [[2024.0, 100.0], [2023.0, 100.0, 100.0], [2022.0, 100.0, 90.0, 110.0], [2021.0, 100.0, 110.0, 90.0, 30.0]]
    return {"paid": [["Rok", "Dev 0", "Dev 1", "Dev 2", "Dev 3"], *rows], "kind": "incremental"}


def judged(example):
    """By default the factors are 2.75 and 1.2; the judgements make them 1.5 and 1.1, and give 2024 a prior of 300."""
    paid = [["Year", 12.0, 24.0, 36.0], [2022.0, 100.0, 150.0, 180.0], [2023.0, 100.0, 400.0], [2024.0, 120.0]]
    return {
        "paid": paid,
        "incurred": [paid[0], [2022.0, 170.0, 180.0, 180.0], [2023.0, 300.0, 430.0], [2024.0, 200.0]],
        "premium": [["Year", "Premium"], [2024.0, 600.0], [2023.0, 500.0], [2022.0, 400.0]],
        "loss_ratio": 0.5,
        "exclude": [["Origin", "Lag", "Reason"], [2023.0, 12.0, "A large claim"]],
        "selected": [["Lag", "Factor"], [24.0, 1.1]],
        "weights": [["Origin", "Bornhuetter-Ferguson"], [2024.0, 1.0]],
    }


STORIES = {
    paid_alone: [
        "2021 to 2024 is 390 before",
        "no other method",
        "paid 210 against 181 expected",
        "beyond lag Dev 3",
        "+60 comes from lag Dev 3",
    ],
    judged: [
        "is 158 before",
        "110 of case reserves and 48.2 of IBNR",
        "2 judgements, with an effect of -238",
        "Mack's model is left out",
    ],
}
