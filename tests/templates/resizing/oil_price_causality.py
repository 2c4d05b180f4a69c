def larger(example):
    header, *body = example["data"]
    return {
        "data": [[*header, "Production C", "Prices C"], *([*row, row[4], row[3]] for row in body)],
        "economies": [*example["economies"], ["C", 3, 0]],
        "economy": "B",
        "break_at": "2008-09",
        "seasonal": "dummies",
    }


def smaller(example):
    """One economy, whose name, lags and rank are left to the workbook."""
    return {"data": [row[:4] for row in example["data"][:100]]}
