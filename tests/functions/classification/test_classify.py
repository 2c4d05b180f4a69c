import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy.stats import norm
from sklearn.base import clone
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import GradientBoostingClassifier, RandomForestClassifier, StackingClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, StratifiedKFold
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeClassifier

from quantsheet.addin.cells import ErrorValue
from quantsheet.addin.cells.calls import forget_results
from support import cells, column, corner, frame, grid, reason, rows
from support.references import checked

EVERY_METHOD = "forest,gbm,cart,logit,lda,bayes,knn,svm,nnet,stack"
QUICK = "test_last=100; tune=no; folds=3; trees=20"
FOLDS = StratifiedKFold(5, shuffle=True, random_state=0)

RANDOM = np.random.default_rng(5)
Y = np.arange(300) % 2
X = pd.DataFrame(RANDOM.normal(size=(300, 3)) + np.outer(Y, [1.5, 0, 0]), columns=["signal", "noise", "more"])
TRAIN, TEST = slice(200), slice(200, None)


def classified(methods, options, show="summary", y=Y, x=X, new=None, seed=0):
    return frame("CLASSIFY", column(y, "y"), cells(x), methods, new, None, None, options, seed, show)


def scaled(estimator):
    return make_pipeline(StandardScaler(), estimator)


def test_the_logit_and_the_forest_on_the_election_study():
    data = sm.datasets.anes96.load_pandas().data
    data = data.iloc[np.argsort(data.index % 4 == 3, kind="stable")]
    x = data[["selfLR", "ClinLR", "DoleLR", "age", "educ", "income", "TVnews"]]
    views = {
        view: classified("logit,forest", "test_last=236; folds=0; trees=150", view, data.vote, x)
        for view in ("summary", "confusion", "oob", "importance")
    }
    assert list(views["confusion"].iloc[1]) == ["test", 129, 15, 20, 72]
    assert views["summary"].AUC.iloc[1] == pytest.approx(0.922101, abs=1e-6)
    assert views["summary"].AUC.iloc[3] == pytest.approx(0.937, abs=0.01)
    unseen = views["oob"].iloc[:708]
    assert (unseen.Class == unseen.Actual).mean() == pytest.approx(0.845, abs=0.015)
    forest = views["importance"].loc["forest"].set_index("Feature")
    assert forest.Rank.selfLR == 1 and forest["Gini importance"].idxmax() == "selfLR"
    assert forest["Gini importance"].sum() == pytest.approx(1)


@checked("CLASSIFY", against="scikit-learn")
@pytest.mark.parametrize(
    ("method", "estimator"),
    [
        ("lda", LinearDiscriminantAnalysis()),
        ("bayes", GaussianNB()),
        ("knn", scaled(KNeighborsClassifier(7))),
        ("cart", DecisionTreeClassifier(max_depth=3, min_samples_leaf=7, random_state=0)),
        (
            "gbm",
            GradientBoostingClassifier(
                n_estimators=20, max_depth=2, subsample=0.5, min_samples_leaf=10, random_state=0
            ),
        ),
        ("forest", RandomForestClassifier(20, random_state=0)),
    ],
)
def test_scores_agree_with_scikit_learn_in_any_units(method, estimator):
    expected = clone(estimator).fit(X[TRAIN], Y[TRAIN]).predict_proba(X[TEST])[:, 1]
    ours = classified(method, "test_last=100; folds=0; trees=20", "predictions", x=X * [2.0**-40, 1, 2.0**30])
    assert_allclose(ours[method].iloc[TEST], expected, atol=1e-7)


def test_trees_split_rounded_features_alike_in_any_unit():
    first, *others = (
        classified("forest,gbm,cart", "test_last=100; folds=0; trees=20", "predictions", x=(10 * X).round() * unit)
        for unit in (1, 0.01, 1e-12)
    )
    for other in others:
        pd.testing.assert_frame_equal(other, first)


def test_gini_importance_agrees_with_scikit_learn():
    expected = RandomForestClassifier(40, random_state=0).fit(X[TRAIN], Y[TRAIN]).feature_importances_
    assert_allclose(classified("forest", "test_last=100; folds=0; trees=40", "importance")["Gini importance"], expected)


def test_out_of_bag_scores_agree_with_scikit_learn():
    expected = RandomForestClassifier(40, oob_score=True, random_state=0).fit(X[TRAIN], Y[TRAIN]).oob_decision_function_
    ours = classified("forest", "test_last=100; folds=0; trees=40", "oob").iloc[TRAIN]
    assert_allclose(ours.Score, expected[:, 1])
    assert_allclose(ours.Margin, 2 * expected[np.arange(200), Y[TRAIN]] - 1, atol=1e-12)
    lone_tree = rows("CLASSIFY", column(Y), cells(X), "options=test_share=0; folds=0; trees=1", "show=oob")
    assert 0.55 < np.mean([isinstance(row[4], ErrorValue) for row in lone_tree[1:]]) < 0.72


def test_tuning_agrees_with_a_grid_search():
    search = GridSearchCV(
        scaled(KNeighborsClassifier()), {"kneighborsclassifier__n_neighbors": [3, 25, 9]}, cv=FOLDS, scoring="roc_auc"
    )
    search.fit(X[TRAIN], Y[TRAIN])
    options = "test_last=100; neighbours=3, 25, 9"
    tuning = classified("knn", options, "tuning")
    assert_allclose(tuning["Mean AUC"], search.cv_results_["mean_test_score"])
    assert tuning.Chosen.argmax() == search.best_index_
    summary = classified("knn", options).set_index("Part").AUC
    assert_allclose(summary[["cv", "test"]], [search.best_score_, search.score(X[TEST], Y[TEST])])


def test_stacking_agrees_with_scikit_learn():
    bases = [("knn", scaled(KNeighborsClassifier(7))), ("lda", LinearDiscriminantAnalysis())]
    stack = StackingClassifier(bases, LogisticRegression(C=1e12, tol=1e-10), cv=FOLDS).fit(X[TRAIN], Y[TRAIN])
    ours = classified("stack", "test_last=100; tune=no; base_models=knn,lda; meta_model=logit", "predictions")
    assert_allclose(ours["stack"].iloc[TEST], stack.predict_proba(X[TEST])[:, 1], atol=1e-5)


def test_every_method_finds_a_signal():
    summary = classified(EVERY_METHOD, QUICK)
    assert_allclose(summary.AUC[summary.Part == "test"], norm.cdf(1.5 / np.sqrt(2)), atol=0.1)


def test_shuffled_labels_leave_every_method_at_chance():
    x = pd.DataFrame(RANDOM.normal(size=(1200, 3)), columns=X.columns)
    shuffled = RANDOM.permutation(x.signal > 0) * 1
    summary = classified(EVERY_METHOD, QUICK.replace("100", "1000"), y=shuffled, x=x)
    assert_allclose(summary.AUC[summary.Part == "test"], 0.5, atol=0.06)


def test_no_test_row_affects_any_fit():
    y, x = np.r_[Y[TRAIN], 1 - Y[TEST]], pd.concat([X[TRAIN], 1000 * X[TEST] + 50])
    spoiled = classified(EVERY_METHOD, QUICK, "predictions", y, x)
    pd.testing.assert_frame_equal(spoiled.iloc[TRAIN], classified(EVERY_METHOD, QUICK, "predictions").iloc[TRAIN])


def test_the_seed_alone_decides_the_cells():
    arguments = ("forest,gbm,svm,nnet", "folds=0; trees=10; test_share=0.25", "predictions")
    first = classified(*arguments)
    forget_results()
    assert first.equals(classified(*arguments)) and not first.Part.equals(classified(*arguments, seed=1).Part)
    assert first[first.Part == "test"].Actual.value_counts().tolist() == [38, 38]  # 37.5 rounds up


def test_a_prior_moves_the_odds():
    plain, moved = (classified("lda", f"test_last=100; prior={prior}", "predictions") for prior in ("", 0.2))
    assert_allclose(moved.lda / (1 - moved.lda), plain.lda / (1 - plain.lda) / 4)
    assert list(moved["lda class"]) == list(moved.lda > 0.5)


def test_a_text_feature_counts_as_one_and_an_unseen_level_fails_alone():
    x = X.assign(kind=np.tile(["a", "b", "c"], 100))
    assert list(classified("cart", "folds=0", "importance", x=x).Feature) == list(x.columns)
    new = grid("signal, noise, more, kind / 9, 0, 0, a / 9, 0, 0, z")
    predictions = classified("lda", "folds=0", "predictions", x=x, new=new)
    assert list(predictions.Part) == ["new"] * 2 and predictions.lda.iloc[0] > 0.99
    assert isinstance(predictions.lda.iloc[1], ErrorValue)


def test_a_method_that_fails_marks_only_itself():
    summary = classified("logit,lda,cart", "folds=0", x=X.assign(leak=Y))
    assert "leak separates" in summary.AUC.iloc[0].reason and "leak separates" in summary.AUC.iloc[2].reason
    assert list(summary.AUC.loc["cart"]) == [1, 1]
    assert "again is collinear" in reason("CLASSIFY", column(Y), cells(X.assign(again=X.noise)), "lda")


def test_separation_in_one_fold_marks_the_cross_validation_alone():
    nearly = np.where(np.arange(300) == 0, 5, Y + X.noise / 100)
    cv, train, _ = classified("logit", "test_last=100", x=pd.DataFrame({"nearly": nearly})).AUC
    assert "In fold" in cv.reason and train == pytest.approx(0.99)


def test_without_a_test_part_importance_says_so():
    assert "training rows" in corner("CLASSIFY", column(Y), cells(X), "lda", "options=test_share=0", "show=importance")


@pytest.mark.parametrize(
    ("methods", "options", "cause"),
    [
        ("stack", "folds=0", "stack learns"),
        ("cart", "tune=no; depth=2; trees=5, 6", "trees is a list"),
        ("lda", "test_last=300", "left for training"),
        ("lda", "test_last=294", "one for each fold"),
        ("forest", "split_features=4", "only 3 features"),
        ("lda", "leaves=3", "one of test_share"),
    ],
)
def test_impossible_options_say_why(methods, options, cause):
    assert cause in reason("CLASSIFY", column(Y), cells(X), methods, None, None, None, options)


@pytest.mark.parametrize(
    "change",
    [{"methods": "logit,stack"}, {"seed": 1}, {"options": QUICK + "; depth=1"}, {"y": Y[::-1]}, {"x": X**2}],
    ids=lambda change: next(iter(change)),
)
def test_an_earlier_training_changes_no_answer(change):
    first = {"methods": "forest,cart", "options": QUICK}
    forget_results()
    classified(**first)
    after_another = classified(**first | change)
    forget_results()
    pd.testing.assert_frame_equal(after_another, classified(**first | change))
