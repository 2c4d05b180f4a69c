"""Which family the values follow and how well the test can tell, for the Summary and the report."""

from quantsheet.templates.kit import AMOUNT, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_largest, at_smallest, count_where, largest, names_where
from quantsheet.templates.studies.test_power.paper import RIVALS

FAMILIES = {"dagum": "Dagum", **RIVALS}
HISTOGRAM = Chart(
    "Observed and fitted shares",
    "scatter",
    ["out_histogram[Observed]", *(Series(f"out_histogram[{name}]", look="line") for name in FAMILIES.values())],
    "{name:label}",
    "Share in the class",
)

_OF_DAGUM, _REJECTED = '(out_verdicts[Null]="Dagum")', '(LEFT(out_verdicts[Outcome],6)="reject")'

FACTS = {
    "name": "INDEX(out_dagum,2,1)",
    "n": "INDEX(out_dagum,2,2)",
    "best": at_smallest("out_fits[1]", "out_fits[AIC]"),
    "lead": "SMALL(out_fits[AIC],2)-SMALL(out_fits[AIC],1)",
    "second": "INDEX(out_fits[1],MATCH(SMALL(out_fits[AIC],2),out_fits[AIC],0))",
    "against": names_where("out_verdicts[Rival]", f"{_OF_DAGUM}*{_REJECTED}"),
    "rejected": names_where("out_verdicts[Null]", f"(1-{_OF_DAGUM})*{_REJECTED}"),
    "rivals_rejected": count_where(f"(1-{_OF_DAGUM})*{_REJECTED}"),
    "alike": names_where("out_verdicts[Rival]", f'{_OF_DAGUM}*(out_verdicts[Verdict]="both")'),
    "size": largest("out_power[1]"),
    **{f"power_{rival}": at_largest(f"out_power[{name} 0.05]", "out_power[1]") for rival, name in RIVALS.items()},
    "noise": "50/SQRT(in_reps)",
    **{
        f"oversized_{rival}": count_where(f"(out_size_{rival}[Alpha]=0.05)*(out_size_{rival}[Lower]>0.05)")
        for rival in RIVALS
    },
}

SUMMARY = Summary(
    answer=[
        "Of four families, {best} fits the {n:,.0f} values of {name:label} best, with an AIC {lead:.1f} below that of "
        "{second}.",
        Sentence(
            "At the {alpha:%} level, Cox's test rejects Dagum when it is set against {against:list}.",
            'fact_against<>""',
            "At the {alpha:%} level, Cox's test does not reject Dagum against any rival.",
        ),
        "Set against Dagum in turn, {rejected:list}{rejected:|none of the rivals} can be rejected.",
        Sentence("These data cannot tell Dagum from {alike:list}.", 'fact_alike<>""'),
        "With {size:,.0f} values, a test at the 5% level rejects Dagum in {power_lognormal:.0%} of samples from the "
        "fitted lognormal distribution, {power_gamma:.0%} from the gamma and "
        "{power_singh_maddala:.0%} from Singh-Maddala.",
    ],
    figures=[
        KeyFigure("Values", "n", AMOUNT, "{name:label}"),
        KeyFigure("Lead of the best fit", "lead", "0.0", "in AIC, {best}"),
        KeyFigure("Rivals rejected", "rivals_rejected", "0", "of 3, at the {alpha:%} level"),
        *(KeyFigure(f"Power against {name}", f"power_{rival}", "0%", "n = {size}") for rival, name in RIVALS.items()),
    ],
    chart=HISTOGRAM,
    assumed=[
        "The tests assume a simple random sample. A family that is kept is not thereby shown to fit well.",
        Sentence(
            "Size and power rest on {reps:# simulated sample} each, so a rate has a standard error of up to "
            "{noise:.1f} points. Raise the option reps for finer figures.",
            "fact_size>0",
        ),
        *(
            Sentence(
                f"The {name} fit ended at a bound of its parameters, so the tests that use it are unreliable.",
                f"out_{rival}[#has at_bound]",
            )
            for rival, name in RIVALS.items()
        ),
        *(
            Sentence(
                f"Against {name}, the test rejects a true Dagum distribution significantly more often than 5% at "
                "some sample size, so its rejections and its power are overstated.",
                f"fact_oversized_{rival}>0",
            )
            for rival, name in RIVALS.items()
        ),
    ],
)

METHOD = (
    "The Dagum, lognormal, gamma and Singh-Maddala families are fitted by maximum likelihood and compared by AIC. "
    "Cox's two-sided test of separate families sets the difference of two log-likelihoods against what it would be if "
    "the null family were true, and is run both ways for Dagum and each rival. Its size and power are simulated by "
    "drawing samples from the fitted distributions and refitting each one. Where a survey is given, Kish's design "
    "effect says how much less a weighted, clustered sample is worth than a simple random one."
)
