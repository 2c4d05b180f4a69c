"""A row that stands for all the others is warned of, and an ordinary one is not. The data are simulated."""

import numpy as np
import pytest

from quantsheet.addin.cells import evaluate

REGIONS = "ŚLĄSKIE ŁÓDZKIE OPOLSKIE LUBUSKIE MAZOWIECKIE POMORSKIE".split()
COUNTRIES = "Austria Chile Denmark Estonia France Germany".split()
VALUES = np.random.default_rng(0).uniform(10, 90, (6, 3)).round(1)
WEIGHTED = np.average(VALUES, axis=0, weights=[3, 2, 2, 1, 2, 3]).round(1)


@pytest.mark.parametrize("function", ["TOPSIS", "LEAGUE_TABLE"])
@pytest.mark.parametrize(
    ("label", "row", "others", "is_warned"),
    [
        ("POLSKA", WEIGHTED, REGIONS, True),
        ("EU average", WEIGHTED, COUNTRIES, True),
        ("European Union - 27 countries (from 2020)", WEIGHTED, COUNTRIES, True),
        ("EU27_2020", WEIGHTED, COUNTRIES, True),
        ("EUROPE", WEIGHTED, COUNTRIES, True),
        ("Sector", VALUES.mean(axis=0).round(1), COUNTRIES, True),
        ("Group", VALUES.sum(axis=0), COUNTRIES, True),
        ("Poland", WEIGHTED, COUNTRIES, False),
        ("USA", WEIGHTED, COUNTRIES, False),
        ("ORLEN", VALUES.max(axis=0), COUNTRIES, False),
        ("World Duty Free", WEIGHTED, COUNTRIES, False),
    ],
)
def test_an_aggregate_among_the_objects(function, label, row, others, is_warned):
    rows = [[name, *values] for name, values in zip([label, *others], [row.tolist(), *VALUES.tolist()], strict=True)]
    outcome = evaluate(function, [[["Name", "Jobs", "Shops", "Parks"], *rows]])
    assert outcome.failure is None
    assert sum(remark.startswith(f"warning: row {label} ") for remark in outcome.notes) == is_warned
