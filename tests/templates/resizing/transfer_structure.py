import numpy as np


def larger(example):
    funds = [f"Fund {number}" for number in range(30)]
    moves = np.random.default_rng(0).poisson(40, (30, 30)) * (1 - np.eye(30))
    return {
        "transfers": [["To \\ From", *funds], *([fund, *row] for fund, row in zip(funds, moves.tolist(), strict=True))]
    }


def smaller(example):
    return {"transfers": [row[:5] for row in example["transfers"][:5]]}
