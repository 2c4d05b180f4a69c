import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import contingency, entropy, norm
from sklearn import metrics

from support import cells, column, corner, frame, grid, reason, rows, stats
from support.references import checked

RANDOM = np.random.default_rng(4)
TRUTH = RANDOM.random(150) < 0.4
SCORES = pd.DataFrame(
    {name: norm.cdf(gap * TRUTH + RANDOM.normal(size=150)).round(1) for name, gap in (("a", 1.2), ("b", 0.6))}
)
ACTUAL = column(TRUTH * 1, "Failed")


def counts(*args):
    return list(stats("CONFUSION_STATS", *args).values())[:4]


@checked("CONFUSION_STATS", against="scikit-learn")
def test_the_measures_agree_with_scikit_learn():
    called = SCORES.a > 0.6
    expected = {
        "Accuracy": metrics.accuracy_score(TRUTH, called),
        "Sensitivity": metrics.recall_score(TRUTH, called),
        "Specificity": metrics.recall_score(~TRUTH, ~called),
        "Precision": metrics.precision_score(TRUTH, called),
        "Negative predictive value": metrics.precision_score(~TRUTH, ~called),
        "F1": metrics.f1_score(TRUTH, called),
        "Kappa": metrics.cohen_kappa_score(TRUTH, called),
        "Hit odds ratio": contingency.odds_ratio(metrics.confusion_matrix(TRUTH, called), kind="sample").statistic,
        "Baseline accuracy": 1 - TRUTH.mean(),
    }
    for predicted, reading in ((SCORES.a, "scores"), (called * 1, "classes")):
        arguments = ("CONFUSION_STATS", ACTUAL, column(predicted, "Model"), None, 0.6)
        assert {name: stats(*arguments)[name] for name in expected} == pytest.approx(expected)
        assert corner(*arguments) == f"Statistic (the event is 1; predicted read as {reading})"


@pytest.mark.parametrize(
    "table",
    [
        "50, 10 / 5, 35",
        "_, 1, 0 / 1, 35, 5 / 0, 10, 50",
        "Actual, 0, 1 / 1, 5, 35 / 0, 50, 10",
        "_, bankrupt, healthy / bankrupt, 35, 5 / healthy, 10, 50",
        "_, no, yes / yes, 5, 35 / no, 50, 10",
        "_, Predicted 1, Predicted 0 / Actual 1, 35, 5 / Actual 0, 10, 50",
    ],
)
def test_a_table_is_read_by_its_labels(table):
    assert counts(grid(table)) == [50, 10, 5, 35]


def test_classes_as_words_logicals_and_a_single_class():
    assert counts(grid("Outcome / bad / good / good / good"), grid("Call / BAD / bad / good / good")) == [2, 1, 0, 1]
    assert counts(column([True, True, False]), column([True, False, False])) == [1, 0, 1, 1]
    assert counts(grid("1 / 1 / 0"), grid("1 / 0 / 0"), 0) == [1, 1, 0, 1]
    healthy = stats("CONFUSION_STATS", grid("0 / 0"), grid("0.2 / 0.7"))
    assert (healthy["Specificity"], healthy["Sensitivity"].code) == (0.5, "#DIV/0!")
    assert "from 0 to 1" in reason("CONFUSION_STATS", grid("0 / 1"), grid("0.2 / 7"))
    assert "actual classes" in reason("CONFUSION_STATS", grid("a / b / a"), grid("a / c / a"))


def test_a_row_of_counts_per_model_gives_a_row_of_measures():
    counts = grid("Model, Set, TP, FP, FN, True negative / a, train, 35, 10, 5, 50 / a, test, 1, 3, 1, 1")
    found = frame("CONFUSION_STATS", counts)
    assert list(found.index) == ["a train", "a test"]
    assert found["Sensitivity"].tolist() == pytest.approx([35 / 40, 1 / 2])
    assert found["Specificity"].tolist() == pytest.approx([50 / 60, 1 / 4])
    assert "at least 0" in reason("CONFUSION_STATS", grid("Model, TN, FP, FN, TP / a, 1, -1, 1, 1"))


def pair_matrix(scores):
    return np.sign(scores[TRUTH, None] - scores[~TRUTH]) / 2 + 0.5


def delong(pairs):
    return np.sqrt(sum(pairs.mean(axis).var(ddof=1) / pairs.shape[1 - axis] for axis in (0, 1)))


@checked("ROC_CURVE", against="scikit-learn and a count of all pairs")
def test_the_auc_agrees_with_scikit_learn_and_its_error_with_every_pair_counted():
    summary = frame("ROC_CURVE", ACTUAL, cells(SCORES), "confidence=0.9")
    for model, scores in SCORES.items():
        auc, error = metrics.roc_auc_score(TRUTH, scores), delong(pair_matrix(scores.to_numpy()))
        assert_allclose(summary.loc[model], [auc, error, *norm.interval(0.9, auc, error), TRUTH.sum(), (~TRUTH).sum()])
    gaps = pair_matrix(SCORES.a.to_numpy()) - pair_matrix(SCORES.b.to_numpy())
    z = gaps.mean() / delong(gaps)
    assert rows("ROC_CURVE", ACTUAL, cells(SCORES), "show=compare")[1][2:] == pytest.approx(
        [gaps.mean(), delong(gaps), z, 2 * norm.sf(z)]
    )


def test_the_curve_starts_at_the_origin_and_steps_through_each_score():
    points = rows("ROC_CURVE", grid("0 / 0 / 1 / 1"), grid("0.1 / 0.4 / 0.4 / 0.8"), "show=points")[1:]
    assert [row[1:] for row in points] == [["", 0, 0], [0.8, 0, 0.5], [0.4, 0.5, 1], [0.1, 1, 1]]


def test_an_auc_below_a_half_is_noted_and_kept():
    header, row = rows("ROC_CURVE", ACTUAL, cells(-SCORES[["a"]]))
    assert "below 0.5 for a" in header[0] and row[1] == pytest.approx(1 - metrics.roc_auc_score(TRUTH, SCORES.a))
    assert "at least 2" in reason("ROC_CURVE", ACTUAL, cells(SCORES[["a"]]), "show=compare")


@checked("AUC_INTERVAL", against="Hanley and McNeil's worked example")
def test_the_worked_example_of_hanley_and_mcneil():
    assert stats("AUC_INTERVAL", 0.893, 51, 58)["Standard error"] == pytest.approx(0.032, abs=6e-4)
    assert stats("AUC_INTERVAL", 0.5, 20, 30)["Standard error"] == pytest.approx(np.sqrt(51 / (12 * 600)))
    assert stats("AUC_INTERVAL", 0.99, 3, 3)["Upper"] == 1


@checked("FEATURE_SCORES", against="scikit-learn and scipy")
def test_feature_scores_agree_with_scikit_learn_and_scipy():
    x = pd.DataFrame({"flat": 1.0, "flag": (np.arange(150) % 10 > 0) * 1.0, "ratio": TRUTH + RANDOM.normal(size=150)})
    scores, classes = frame("FEATURE_SCORES", ACTUAL, cells(x)), pd.qcut(x.ratio, 5, labels=False)
    assert list(scores.index) == ["ratio", "flag", "flat"] and list(scores.loc["flat"]) == [0, 0, 0, 3]
    for name, binned in (("ratio", classes), ("flag", x.flag.astype(int))):
        table = pd.crosstab(binned, TRUTH).to_numpy()
        divergence = entropy(*table.T) + entropy(*table.T[::-1])
        expected = [metrics.normalized_mutual_info_score(TRUTH, binned), contingency.association(table), divergence]
        assert_allclose(scores.loc[name].iloc[:3], expected)


def test_a_class_of_one_outcome_is_padded_for_the_information_value():
    scores = frame("FEATURE_SCORES", grid("y / 0 / 0 / 1 / 1"), grid("x / 0 / 0 / 1 / 1"))
    assert_allclose(scores.iloc[0], [1, 1, 4 / 3 * np.log(5), 1])


def test_risk_classes_put_each_limit_on_its_stated_side():
    chances, actual = grid("p / 0.019 / 0.02 / 0.11 / _ / 0.6 / 0.8"), grid("Failed / 0 / 0 / 1 / 0 / 1 / _")
    assert [row[2] for row in rows("RISK_CLASSES", chances, "0.02,0.11,0.5", "show=cases")[1:]] == [1, 2, 2, "", 4, 4]
    assert rows("RISK_CLASSES", chances, "0.02,0.11,0.5", actual)[2:5] == [
        ["[0.02, 0.11]", 2, 0.4, 0.065, 1, 0.5],
        ["(0.11, 0.5]", 0, 0, "", 0, ""],
        ["(0.5, 1]", 2, 0.4, 0.7, 1, 1],
    ]
    assert "rising" in reason("RISK_CLASSES", chances, "0.5; 0.2")
    assert "from 0 to 1" in reason("RISK_CLASSES", grid("0.2 / 20"), 0.5)


@checked("RISK_CLASSES", against="pandas")
def test_risk_classes_against_pandas():
    cases = pd.DataFrame({"p": np.random.default_rng(0).random(150), "y": TRUTH * 1})
    classes = cases.groupby(pd.cut(cases.p, [0, 0.1, 0.45, 1]), observed=True)
    expected = [classes.size(), classes.size() / 150, classes.p.mean(), classes.y.sum(), classes.y.mean()]
    assert_allclose(frame("RISK_CLASSES", column(cases.p, "p"), "0.1; 0.45", ACTUAL)[:-1], np.column_stack(expected))
