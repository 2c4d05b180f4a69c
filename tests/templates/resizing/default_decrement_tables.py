def larger(example):
    exits = [
        ["Month", "Vintage", "default", "prepayment", "fraud", "scheduled"],
        *(
            [float(month), year, 5.0 + month % 3, 20.0, 1.0, 300.0 * (month == 36)]
            for year in (2019.0, 2020.0)
            for month in range(1, 37)
        ),
    ]
    return {"by_count": exits, "by_value": exits, "loans": [*example["loans"], ["V7", 100.0, 3.0, "running"]]}


def smaller(example):
    return {"by_count": [row[:3] for row in example["by_count"][:7]], "loans": example["loans"][:30]}
