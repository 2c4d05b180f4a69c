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


def other_causes(example):
    exits = [["Okres", "Strata", "Wcześniej", "W terminie"], [1.0, 5.0, 15.0, 0.0], [2.0, 10.0, 30.0, 0.0]]
    loans = [["Rata", "Miesiąc", "Przyczyna"], [10.0, 2.0, "default"], *[[10.0, 4.0, "scheduled"]] * 3]
    return {"by_count": [*exits, [3.0, 0.0, 0.0, 40.0]], "loans": loans, "term": 4.0}


def no_default(example):
    return {"by_count": [example["by_count"][0], [1.0, 0.0, 50.0, 0.0], [2.0, 0.0, 0.0, 50.0]]}


STORIES = {
    # The interval is statsmodels' Wilson interval; without Wcześniej, 1 - (0.8 x 0.5)^(1/4) default.
    other_causes: [
        "Of 100 loans, 15.00% defaulted by month 3 (95% interval 9.31% to 23.28%)",
        "peaked in month 2, at 12.50%",
        "by Wcześniej, 20.47% would default",
        "25.00% defaulted by count and 18.75% by value",
        "The column Strata is taken as default",
    ],
    no_default: ["No loan defaulted by month 2; a loan lasted 1.0 months"],
}
