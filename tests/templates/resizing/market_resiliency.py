import datetime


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


START = datetime.datetime(2023, 1, 2)


def bouncing(half_spreads):
    """Eighteen days of trades that bounce between bid and ask, so that each gives back twice the half spread."""
    trades = [["Ticker", "Time", "Price", "Volume", "Bid", "Ask"]]
    for ticker, halves in half_spreads.items():
        for day in range(18):
            half = halves[day // 6] * (0.9, 1.0, 1.1)[day % 3]
            for trade in range(5 + day % 2):
                time = START + datetime.timedelta(days=day, hours=10 + trade)
                trades.append([ticker, time, 100 + half * (-1) ** trade, 10, 100 - half, 100 + half])
    bounds = [[START + datetime.timedelta(days=first + days) for days in (0, 5)] for first in (0, 6, 12)]
    periods = [[name, *each] for name, each in zip(("Spokój", "Krach", "Odbicie"), bounds, strict=True)]
    return {"trades": trades, "periods": [["Okres", "Od", "Do"], *periods], "horizon": 1}


def spreads_widen(example):
    return bouncing({"KGH": (0.1, 0.3, 0.1), "PKO": (0.2, 0.41, 0.2), "PZU": (0.3, 0.49, 0.3)})


def one_company(example):
    return bouncing({"KGH": (0.1, 0.3, 0.1)})


def no_periods(example):
    return one_company(example) | {"periods": None}


STORIES = {
    spreads_widen: [
        "18 trading days to 2023-01-19",
        "liquidity ratio averaged 0.800% in Krach, against 0.400% in Spokój",
        "higher for 3 of 3 companies, and the change is significant",
    ],
    one_company: ["liquidity ratio averaged 0.600% in Krach, against 0.200% in Spokój."],
    no_periods: ["No crisis is examined"],
}
