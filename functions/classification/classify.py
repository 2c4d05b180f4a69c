"""Trains several classifiers on the same rows and tests them on others."""

from typing import Annotated, Any, get_args

import numpy as np

from quantsheet.functions.classification.contest import Contest
from quantsheet.functions.classification.learners import Cases, Learner
from quantsheet.functions.classification.training import Method, Trainer, drawn_for_test
from quantsheet.functions.core import InputError, counted, note, worksheet_function
from quantsheet.functions.core.arguments import Label, Labels, Seed, Share, Variables
from quantsheet.functions.core.checks import complete_rows
from quantsheet.functions.core.kinds import Flag, ListOf, Number, Settings, Word
from quantsheet.functions.core.labels import require_unique
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.estimation.by_group import fit_parts
from quantsheet.functions.estimation.design import Design
from quantsheet.functions.estimation.events import Classes
from quantsheet.functions.estimation.new_cases import NewCases

_GRID_KEYS = {
    "trees": ListOf(Number(least=1, most=10_000, whole=True)),
    "split_features": ListOf(Number(least=1, whole=True)),
    "depth": ListOf(Number(least=1, most=100, whole=True)),
    "neighbours": ListOf(Number(least=1, whole=True)),
    "cost": ListOf(Number(above=0, most=1e6)),
    "units": ListOf(Number(least=1, most=1000, whole=True)),
}
_OPTIONS = Settings.of(
    test_share=Number(least=0, below=1),
    test_last=Number(least=0, whole=True),
    folds=Number(least=0, most=100, whole=True),
    tune=Flag(),
    prior=Number(above=0, below=1),
    **_GRID_KEYS,
    base_models=ListOf(Word(get_args(Learner))),
    meta_model=Word(get_args(Learner)),
)
_DEFAULTS = {
    "test_share": 0.3,
    "test_last": 0,
    "folds": 5,
    "tune": True,
    "prior": None,
    "base_models": ["lda", "cart", "knn", "svm", "bayes"],
    "meta_model": "nnet",
}


@workload("CLASSIFY", folds="options, folds", rows="x, training rows")
def _work(folds: int, rows: int, trainer: Trainer, methods: list[Method]) -> Work:
    """Each setting of each method is trained in each fold. svm and knn grow with the square of the rows."""
    return Work(trainer.seconds(methods, rows, folds))


@worksheet_function("CLASSIFY", paired=("y", "x"), costly=True)
def classify(
    y: Labels,
    x: Variables,
    methods: list[Method] = ("forest",),  # type: ignore[assignment]
    new_cases: NewCases | None = None,
    positive: Label | None = None,
    cutoff: Share = 0.5,
    options: Annotated[dict[str, Any], _OPTIONS] | None = None,
    seed: Seed = 0,
) -> Contest:
    """Trains, tunes and tests binary classifiers: a random forest, boosting, a logit, a stack and others.

    All methods share the split and the folds, and no test row affects any fit: scaling, tuning and stacking see the
    training rows alone. Tuning picks the setting with the best mean AUC over stratified folds. The part cv is the mean
    over those folds, and train is the refitted model on its training rows, which is optimistic. A method that cannot be
    fitted shows errors in its own entries only. The pooled covariance of lda has the divisor n, and that of R's
    MASS::lda n - 2, so R's probabilities lie a little nearer to the classes' shares.

    The options are test_share (0.3 of each class) or test_last (that many last rows); folds (5, or 0 for none); tune
    (yes); prior, the event's true rate, to which every score is then corrected; and for the stack base_models (lda,
    cart, knn, svm, bayes) and meta_model (nnet). The keys trees, split_features, depth, neighbours, cost and units take
    a value or a list, which replaces the grid of every method that has that key.

    Source: Trevor Hastie, Robert Tibshirani and Jerome Friedman, "The Elements of Statistical Learning"; Leo Breiman,
    "Random forests".

    Keywords: machine learning, discriminant analysis, LDA, decision tree, cross-validation, credit scoring.

    Args:
        y: The class of each row; there must be two classes.
        methods: One or a list. forest scores by its trees' votes, gbm is gradient boosting, cart one tree, lda linear
            discriminant analysis, bayes naive Bayes, knn nearest neighbours, svm a radial support vector machine, nnet
            a neural net with one hidden layer.
        options: "key=value; key=value" or two columns: test_share, test_last, folds, tune, prior, trees,
            split_features, depth, neighbours, cost, units, base_models, meta_model.

    Example:
        =CLASSIFY({"Failed"; 0; 0; 0; 1; 1; 1; 0; 0; 1; 1}, {"Debt"; 1; 2; 3; 7; 8; 9; 2; 6; 4; 9}, "lda",
            "options=test_last=4; folds=0; trees=5")
        Method (the event is 1) | Part | n | Accuracy | Kappa | Sensitivity | Specificity | AUC
        lda | train | 6 | 1 | 1 | 1 | 1 | 1
        lda | test | 4 | 0.5 | 0 | 0.5 | 0.5 | 0.75
    """
    options = _DEFAULTS | (options or {})
    _check_choices(methods, options)
    used = complete_rows(y, x)
    classes = Classes.of(y[used], positive, "y")
    happened = classes.happened(y)
    test = _test_rows(happened, used, options, seed)
    training = used & ~test
    design = Design.of(x[training])
    cases = Cases(design, design.matrix(x), happened)
    if (unseen := test & np.isnan(cases.matrix).any(axis=1)).any():
        note(f"{counted(int(unseen.sum()), 'test row')} with a level unseen in training left out")
    trainer = Trainer.of(cases.part(training), options, seed)
    _work.require(folds=len(trainer.folds), rows=int(training.sum()), trainer=trainer, methods=methods)
    fits = fit_parts({method: method for method in methods}, trainer.tuned)
    parts = {"train": training, "test": test & ~unseen}
    return Contest(fits, cases, y.index, parts, trainer.folds, classes, new_cases, cutoff, options["prior"], seed)


def _check_choices(methods: list[Method], options: dict[str, Any]) -> None:
    require_unique(methods, "methods", "method")
    require_unique(options["base_models"], "options, base_models", "method")
    if options["folds"] == 1:
        raise InputError("options: folds is 1; at least 2 are needed, or 0 for no cross-validation.")
    if "stack" in methods and not options["folds"]:
        raise InputError("options: folds is 0, but stack learns from cross-validated scores; at least 2 are needed.")
    for key in _GRID_KEYS:
        if len(options.get(key, ())) > 1 and not (options["tune"] and options["folds"]):
            raise InputError(f"options: {key} is a list, but without tuning and folds one value is needed.")


def _test_rows(happened: np.ndarray, used: np.ndarray, options: dict[str, Any], seed: int) -> np.ndarray:
    rows, last = len(used), options["test_last"]
    if last >= rows:
        raise InputError(f"options: test_last is {last:,} of {counted(rows, 'row')}; some must be left for training.")
    if last:
        return used & (np.arange(rows) >= rows - last)
    test = used.copy()
    test[used] = drawn_for_test(happened[used], options["test_share"], seed)
    return test
