def larger(example):
    trades, values, periods = example["trades"], example["values"], example["periods"]
    return {
        "trades": trades + [["B3", *row[1:]] for row in trades if row[0] == "B2"],
        "values": [[*row, row[-1] + 1] for row in [*values, ["B3", 8000, 8100, 8200]]],
        "periods": [*periods, ["P5", periods[2][1], periods[3][2]]],
    }


def smaller(example):
    return {
        "trades": [row[:4] for row in example["trades"] if row[0] in ("Ticker", "M1", "S1")],
        "periods": example["periods"][:4],
    }
