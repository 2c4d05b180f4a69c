"""The verdicts on sigma and beta convergence."""

from quantsheet.templates.kit import P_VALUE, Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import first, heading, inner_cells, last
from quantsheet.templates.studies import ranking_blocks as shared

IN_WORDS = {"V_S": "Coefficient of variation", "V_Q": "Quartile coefficient", "V_d": "Mean-deviation coefficient"}
COEFFICIENTS = list(IN_WORDS.values())

ON_ONE_SCALE = Chart(
    "Dispersion of the scores on one scale",
    "line",
    [f"out_pooled_sigma[{heading}]" for heading in COEFFICIENTS],
    "Period",
    "Dispersion relative to the level",
    look="both",
)

_ENDS = {"period": "Period", "mean": "Mean", "cv": "Coefficient of variation"}

FACTS = {
    **shared.COSTS,
    **shared.SCREENING_FACTS,
    **{f"first_{name}": first(f"out_pooled_sigma[{column}]") for name, column in _ENDS.items()},
    **{f"last_{name}": last(f"out_pooled_sigma[{column}]") for name, column in _ENDS.items()},
    "objects": first("out_pooled_sigma[n]"),
    "periods": "ROWS(out_pooled_sigma)-1",
    "sigma_slope": "out_pooled_trend[Coefficient of variation, Slope]",
    "sigma_p": "1*out_pooled_trend[Coefficient of variation, p-value]",
    # A score that grows or shrinks more than fivefold in one step has been near 0.
    "sound_growth": f"AND(MIN({inner_cells('out_scores')})>0,MAX(out_growth[Growth])<4,MIN(out_growth[Growth])>-0.8)",
    "beta": "out_log_beta[Slope, 2]",
    "beta_p": "out_log_beta[Slope p-value, 2]",
    "half_life": 'IF(AND(fact_sound_growth,out_log_beta[Verdict, 2]="convergence"),1*out_log_beta[Half-life, 2],NA())',
    "sound_beta": "IF(fact_sound_growth,fact_beta,NA())",
    "stepwise": 'IF(out_beta[Verdict, 2]="none","neither convergence nor divergence",out_beta[Verdict, 2])',
    "stepwise_p": "out_beta[Slope p-value, 2]",
    "same_verdict": "out_beta[Verdict, 2]=out_log_beta[Verdict, 2]",
    "score": shared.in_words("in_method", shared.METHOD_NAMES | {"mean": "Mean of min-max scores"}, "other"),
    "one_scale": 'in_pooled<>"no"',
    "first_key": heading("in_data", 1),
    "second_key": heading("in_data", 2),
}

_CV = "the coefficient of variation went from {first_cv:.3f} to {last_cv:.3f}"
_SLOPE = "at the {level:label}% level (slope {beta:.3f}, {beta_p:p})"

SUMMARY = Summary(
    answer=[
        "On one scale, the mean score of {objects} objects went from {first_mean:.3f} in {first_period:period} to "
        "{last_mean:.3f} in {last_period:period}.",
        Sentence(
            f"Two periods are too few to test a trend in the differences; {_CV}.",
            "fact_periods<3",
            Sentence(
                f"The differences {{sigma_slope:widened|narrowed}} at the {{level:label}}% level: {_CV} (sigma "
                "{sigma_slope:divergence|convergence}; trend {sigma_p:p}).",
                "fact_sigma_p<in_alpha",
                f"No trend in the differences is shown at the {{level:label}}% level: {_CV} (trend {{sigma_p:p}}).",
            ),
        ),
        Sentence(
            "Whether the weak grew faster cannot be judged from these scores, since some are near or below 0.",
            "NOT(fact_sound_growth)",
            Sentence(
                f"Those that started lower grew {{beta:more slowly|faster}} over the whole span, which is beta "
                f"{{beta:divergence|convergence}} {_SLOPE}.",
                "fact_beta_p<in_alpha",
                f"Growth over the whole span is not shown to depend on the starting level {_SLOPE}.",
            ),
        ),
        Sentence(
            "Growth from one period to the next{same_verdict: also|, by contrast,} shows {stepwise} ({stepwise_p:p}).",
            "AND(fact_sound_growth,fact_periods>2)",
        ),
    ],
    figures=[
        shared.VARIABLES_USED,
        KeyFigure("Dispersion at the start", "first_cv", "0.000", "coefficient of variation, {first_period:period}"),
        KeyFigure("Dispersion at the end", "last_cv", "0.000", "coefficient of variation, {last_period:period}"),
        KeyFigure("Test of its trend", "sigma_p", P_VALUE, "p-value, {periods} periods"),
        KeyFigure("Beta", "sound_beta", "0.000", "log growth on the log start"),
        KeyFigure("Half-life of a gap", "half_life", "0.0", "years, or steps if undated"),
    ],
    chart=ON_ONE_SCALE,
    assumed=[
        shared.LESS_IS_BETTER,
        "Scoring method: {score}. For growth, {one_scale:all periods share one scale|each period has its own scale, as "
        "in the paper}; the options method and pooled change that.",
        "Noise in the scores alone makes low starters seem to grow faster, so beta convergence is weak evidence "
        "without sigma convergence.",
        *shared.SCREENED,
        Sentence(
            "The columns {first_key:label} and {second_key:label} identify a row; all others are variables.",
            "NOT(fact_example_data)",
        ),
    ],
    title="Convergence in development",
)
