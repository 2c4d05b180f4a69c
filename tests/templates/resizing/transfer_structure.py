import numpy as np


def larger(example):
    funds = [f"Fund {number}" for number in range(30)]
    moves = np.random.default_rng(0).poisson(40, (30, 30)) * (1 - np.eye(30))
    return {
        "transfers": [["To \\ From", *funds], *([fund, *row] for fund, row in zip(funds, moves.tolist(), strict=True))]
    }


def smaller(example):
    return {"transfers": [row[:5] for row in example["transfers"][:5]]}


def matrix(funds, moves):
    return {"transfers": [["To \\ From", *funds], *([fund, *row] for fund, row in zip(funds, moves, strict=True))]}


def one_favoured_route(example):
    """North takes 400 from Oak and 100 from each other fund; all other routes carry 100."""
    return matrix(
        ["North", "Oak", "Elm", "Ash"], (100 * (1 - np.eye(4)) + 300 * np.eye(4, k=1) * [0, 1, 0, 0]).tolist()
    )


def all_alike(example):
    return matrix(["North", "Oak", "Elm", "Ash"], (50 * (1 - np.eye(4))).tolist())


def rows_are_the_funds_left(example):
    """Żubr loses 140 + 230 and gains 31 + 22."""
    return {
        "transfers": [
            ["Z \\ Do", "Żubr", "Łoś", "Sokół"],
            ["Żubr", 0, 140, 230],
            ["Łoś", 31, 0, 50],
            ["Sokół", 22, 40, 0],
        ]
    }


STORIES = {
    rows_are_the_funds_left: ["Żubr lost most (-317)"],
    one_favoured_route: [
        "1,500 transfers",
        "North gained most members (+300) and Oak lost most (-300)",
        "Flows depend",
    ],
    all_alike: ["each fund gained as many as it lost", "sizes are enough", "on 5 df, p = 1.000"],
}
