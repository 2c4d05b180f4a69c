import numpy as np


def larger(example):
    countries = [f"Country {number}" for number in range(80)]
    values = np.random.default_rng(0).lognormal(3, 0.5, (80, 10)).tolist()
    return {
        "data": [
            ["Country", *(f"Indicator {number}" for number in range(9))],
            *([country, *row[1:]] for country, row in zip(countries, values, strict=True)),
        ],
        "comparison": [
            ["Country", "GDP"],
            *([country, row[0]] for country, row in zip(countries, values, strict=True)),
        ],
        "trend": [["Year", "Farms", "Area"], *([2000 + step, 50 + step**2, 90 + 3 * step] for step in range(20))],
        "methods": "hellwig,hellwig_minmax,topsis,topsis_zscore,positional,positional_median,mean,mean_zscore",
    }


def smaller(example):
    return {"data": [row[:3] for row in example["data"][:7]], "methods": "topsis"}
