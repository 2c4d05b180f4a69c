import numpy as np

from support.rankings import in_step, towns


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


def all_agree(example):
    return in_step() | {"methods": "mean_minmax,topsis", "comparison": towns(Debt=[9, 8, 7, 6, 5, 4])}


def one_method(example):
    return in_step() | {"methods": "mean_minmax", "comparison": towns(Rain=[3, 6, 1, 2, 5, 4])}


STORIES = {
    all_agree: ["Of 2 methods", "mean similarity of 1.000", "Oak takes first place of 6", "score falls with Debt"],
    one_method: ["only one method, “Mean of min-max scores”", "No link between the score and Rain"],
}
