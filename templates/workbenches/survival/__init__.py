from quantsheet.templates.kit import (
    AMOUNT,
    ANY_SIZE,
    DECIMAL_2,
    P_VALUE,
    PERCENT,
    Chart,
    Check,
    Columns,
    Highlight,
    Input,
    KeyFigure,
    Option,
    Options,
    Result,
    Role,
    Roles,
    Sentence,
    Series,
    Sheet,
    Study,
    Summary,
    When,
)
from quantsheet.templates.kit.phrases import (
    at_largest,
    at_smallest,
    below_heading,
    column_headed,
    count_where,
    first,
    largest,
    last,
    names_where,
    smallest,
)

TIMES = ("time", "duration", "stop", "days", "weeks", "months", "years", "tenure", "czas", "dni", "miesiące")
EVENTS = ("event", "status", "dead", "died", "death", "failed", "closed", "lapsed", "churn", "zdarzenie")
ROLES = Roles(
    [
        Role("time", "Time observed", "Months", usual_headings=TIMES),
        Role("event", "Whether the event came", "Lapsed", "binary", usual_headings=EVENTS),
        Role("entry", "Time of a late entry", None, "number", "optional", usual_headings=("entry", "start")),
        Role("group", "Groups to compare", "Channel", "group", "optional", usual_headings=("group", "arm", "grupa")),
        Role("x", "Other variables", "Age; Payment; Premium", "any", "any"),
    ]
)
GROUPED = When(ROLES.is_given("group"), "Off: the option group names no column.")
MODELLED = When(f"{ROLES.count('group')}+{ROLES.count('x')}>0", "Off: the options group and x name no column.")

MARKS = below_heading("out_used", 2)
YES_OR_NO = f'IF(({MARKS}="yes")+({MARKS}="tak"),1,IF(({MARKS}="no")+({MARKS}="nie"),0,{MARKS}))'
FLAGS = f'IF({MARKS}="","",IF(in_happened="",{YES_OR_NO},1*({MARKS}&""=in_happened&"")))'
_MISCODED = count_where(f'({FLAGS}<>"")*({FLAGS}<>0)*({FLAGS}<>1)*({FLAGS}<>TRUE)*({FLAGS}<>FALSE)')
IS_CODED = f"{_MISCODED}=0"
MARK_IS_FOUND = f'OR(in_happened="",{count_where(f"{FLAGS}=1")}>0)'
MARKED = When(f"AND({IS_CODED},{MARK_IS_FOUND})", "Off: set the option happened to what marks the event.")
SPELLS = f"{ROLES.columns('time')},INDEX(out_flags,0,1)"
GROUPS, ENTRIES, TERMS = ROLES.columns("group"), ROLES.columns("entry"), ROLES.columns("group", "x")
# A model would take the codes of groups for amounts.
IS_CODE = f"{ROLES.is_given('group')}*(COLUMN({TERMS})=MIN(COLUMN({TERMS})))*ISNUMBER({TERMS})"
LIFETIMES = {"n": AMOUNT, "Events": AMOUNT, "Event share": PERCENT, "Restricted*": DECIMAL_2, "*": "General"}
TESTS = {
    "Second": "General",
    "*p-value": P_VALUE,
    "df": "0",
    "n": AMOUNT,
    "Events": AMOUNT,
    "Concordance": "0.000",
    "*": DECIMAL_2,
}
SIGNIFICANT = Highlight("@<in_alpha", "bold", ["*p-value"])


def curves(view: str, groups: str = GROUPS, at: str = '""') -> str:
    return f'KAPLAN_MEIER({SPELLS},{groups},"",{at},1-in_alpha,"{view}",{ENTRIES},150)'


def log_rank(view: str) -> str:
    return f'SURVIVAL_TEST({SPELLS},{GROUPS},"logrank","","holm","{view}",{ENTRIES})'


def cox(view: str) -> str:
    return f'COX_FIT({SPELLS},out_terms,"","",in_ties,1-in_alpha,"{view}",{ENTRIES})'


CURVES = Chart(
    "Kaplan-Meier curves{group_name: by |}{group_name:label}",
    "scatter",
    "out_steps",
    "{time_name:label}",
    "Share without the event",
    look="line",
    y_range=(0, 1),
    ragged=True,
)
RESIDUALS = column_headed("out_residuals", "in_term")
CLOCK = "out_residuals[Time]"

SHEETS = [
    Sheet(
        "Data",
        "Your table",
        [
            ROLES.options,
            Options(
                "Options",
                [
                    Option("happened", "The event is marked by", note="Blank: 1, TRUE or yes", goes_with="data"),
                    Option("alpha", "Significance level", 0.05),
                    Option("ties", "Ties in Cox's model", "efron", choices=("efron", "breslow")),
                    Option(
                        "at",
                        "Times to tabulate",
                        "12; 24; 36; 60",
                        note="With semicolons between; blank: the quartiles of the times",
                        blank_means=f"QUARTILE.INC({ROLES.columns('time')},{{1;2;3}})",
                        goes_with="data",
                    ),
                    Option(
                        "term",
                        "Term whose residuals are drawn",
                        note="Blank: the first",
                        choices="out_residuals[#headings]",
                        blank_means="INDEX(out_residuals,1,2)",
                        goes_with="data",
                    ),
                ],
            ),
            Input("data", "Data{example: (simulated)|}", "simulated-policies.csv", "both"),
        ],
        note="A row per person, policy or firm: how long it was observed, and whether that time ended in the event.",
    ),
    Sheet(
        "Curves",
        "How long until the event",
        [
            CURVES,
            Result("overall", "Lifetime of all rows", curves("summary", '""'), formats=LIFETIMES),
            Result(
                "lifetimes",
                "Lifetime by {group_name:label}",
                curves("summary"),
                "rows",
                formats=LIFETIMES,
                when=GROUPED,
                note="A blank was not reached in the time observed. The restricted mean is the mean time without the "
                "event up to the limit in its heading.",
            ),
            Result(
                "survival",
                "Share without the event, with {level:%} limits",
                curves("table", at="in_at"),
                "rows",
                formats={"Time": "General", **dict.fromkeys(("At risk", "Events", "Censored"), AMOUNT), "*": "0.0%"},
                quiet=True,
                note="Events and censorings are counted since the time in the row above.",
            ),
        ],
    ),
    Sheet(
        "Log-rank",
        "Whether the groups differ",
        [
            Result("log_rank", "Log-rank test", log_rank("summary"), "rows", formats={"df": "0"}, reported=False),
            Result(
                "pairs",
                "Log-rank test of each pair",
                log_rank("pairs"),
                "rows",
                formats=TESTS,
                shades=[SIGNIFICANT],
                quiet=True,
                note="z is positive if the first lasts longer. The adjustment is Holm's.",
            ),
        ],
        when=GROUPED,
    ),
    Sheet(
        "Cox",
        "What changes the hazard",
        [
            Result("fit", "Fit of Cox's model", cox("fit"), formats=TESTS, quiet=True),
            Result(
                "cox",
                "Cox's model, with {level:%} limits of the hazard ratios",
                cox("summary"),
                "rows",
                formats={"p-value": P_VALUE, "Wald": DECIMAL_2, "*": ANY_SIZE},
                shades=[SIGNIFICANT],
                note="A ratio above 1 means that the event comes sooner. It is per unit of a number, and against the "
                "first level of a text.",
            ),
        ],
        when=MODELLED,
    ),
    Sheet(
        "Proportionality",
        "Whether the hazard ratios stay the same over time",
        [
            Chart(
                "Scaled Schoenfeld residuals of {term:label}",
                "scatter",
                ["out_drift[Residual]", Series("out_drift[Trend]", look="line")],
                "{time_name:label}",
                "Coefficient suggested by the events",
            ),
            Result(
                "proportionality",
                "Test of proportional hazards",
                cox("proportionality"),
                "rows",
                formats=TESTS,
                shades=[SIGNIFICANT],
                quiet=True,
                note="A small p-value, or a slope in the residuals, says that the ratio changes over time.",
            ),
            Columns(
                "drift",
                "The points of the chart",
                {
                    "Time": CLOCK,
                    "Residual": RESIDUALS,
                    "Trend": f"AVERAGE(out_drift[Residual])+IFERROR(SLOPE(out_drift[Residual],{CLOCK}),0)"
                    f"*({CLOCK}-AVERAGE({CLOCK}))",
                },
                reported=False,
            ),
        ],
        when=MODELLED,
    ),
    Sheet(
        "Steps",
        "The points of the curves",
        [
            Columns("flags", "Events as 1 and 0", {"Event": FLAGS}, when=MARKED),
            Result(
                "steps",
                "Each time before and after its step",
                curves("steps"),
                "both",
                formats={"Time": "General", "*": "0.0%"},
                quiet=True,
            ),
        ],
        workings=True,
    ),
    Sheet(
        "Terms",
        "The variables of Cox's model",
        [Result("terms", "As they enter it", f'IF({IS_CODE},"group "&{TERMS},IF({TERMS}="","",{TERMS}))', "both")],
        when=MODELLED,
        workings=True,
    ),
    Sheet(
        "Residuals",
        "Scaled Schoenfeld residuals",
        [Result("residuals", "By event time", cox("residuals"), "both", quiet=True)],
        when=MODELLED,
        workings=True,
    ),
    ROLES.sheet,
]

MEANS, EVIDENCE, TESTED = "out_lifetimes[8]", "out_cox[Wald]", "out_proportionality[p-value]"
IS_VARIABLE = f"(ROW({TESTED})<MAX(ROW({TESTED})))"
FACTS = {
    **ROLES.facts,
    "level": "1-in_alpha",
    "n": first("out_overall[n]"),
    "events": first("out_overall[Events]"),
    "has_median": f"ISNUMBER({first('out_overall[Median]')})",
    "median": f"1*{first('out_overall[Median]')}",
    **{
        f"median_{side}": f'IFERROR(1*INDEX(out_overall[Median {side}],1),"beyond the data")'
        for side in ("lower", "upper")
    },
    "mean": first("out_overall[8]"),
    "longest_time": last("out_steps[1]"),
    "marker": 'IF(in_happened="","1, TRUE or yes",in_happened)',
    "log_rank": "out_log_rank[p-value, Value]",
    "longest": at_largest("out_lifetimes[Group]", MEANS),
    "longest_mean": largest(MEANS),
    "shortest": at_smallest("out_lifetimes[Group]", MEANS),
    "shortest_mean": smallest(MEANS),
    "cox_p": "out_fit[p-value, Value]",
    "concordance": "out_fit[Concordance, Value]",
    "events_per_term": "out_fit[Events, Value]/out_fit[df, Value]",
    "significant": names_where("out_cox[Term]", "out_cox[p-value]<in_alpha"),
    "clearest": at_largest("out_cox[Term]", EVIDENCE),
    **{
        name: at_largest(f"out_cox[{heading}]", EVIDENCE)
        for name, heading in (("ratio", "Hazard ratio"), ("lower", "Lower"), ("upper", "Upper"), ("p", "p-value"))
    },
    # A ratio near 1, as for one unit of a large amount, would be rounded to 1.000.
    **{f"{ratio}_percent": f"100*(fact_{ratio}-1)" for ratio in ("ratio", "lower", "upper")},
    "plain_ratio": "IF(ABS(fact_ratio_percent)>=1,fact_ratio,NA())",
    "proportional_p": last(TESTED),
    "changing": names_where("out_proportionality[Variable]", f"{IS_VARIABLE}*({TESTED}<in_alpha)"),
}

COUNTED = "The event ({event_name:label}) came in {events:,.0f} of {n:,.0f} rows"
CLEAREST = (
    "In Cox's model the hazard depends on {significant:list} at the {alpha:%} level. The clearest term is "
    "{clearest:label}, with "
)
SUMMARY = Summary(
    answer=[
        Sentence(
            COUNTED + ". The median time to it is {median} ({time_name:label}; {level:%} limits {median_lower} to "
            "{median_upper}).",
            "fact_has_median",
        ),
        Sentence(COUNTED + ", too few for the curve to reach a median.", "NOT(fact_has_median)"),
        Sentence(
            "Up to the longest time observed, {longest_time}, the mean time without the event is {mean}.",
            f"NOT({GROUPED.condition})",
        ),
        Sentence(
            "Survival differs by {group_name:label} at the {alpha:%} level (log-rank {log_rank:p}): {longest:label} "
            "lasts longest and {shortest:label} shortest, with restricted means of {longest_mean} and {shortest_mean}.",
            "fact_log_rank<in_alpha",
            "The log-rank test finds no difference by {group_name:label} at the {alpha:%} level ({log_rank:p}).",
        ),
        Sentence(
            "No single term of Cox's model is significant at the {alpha:%} level (all together, {cox_p:p}).",
            "fact_p>=in_alpha",
            Sentence(
                CLEAREST + "a hazard ratio of {ratio:.3f} ({lower:.3f} to {upper:.3f}, {p:p}).",
                "ABS(fact_ratio_percent)>=1",
                CLEAREST + "a difference of {ratio_percent}% in the hazard for one unit more ({lower_percent}% to "
                "{upper_percent}%, {p:p}).",
            ),
        ),
        Sentence(
            "Proportional hazards are rejected at the {alpha:%} level ({proportional_p:p}), so the ratios are only "
            "averages over time; compare the curves, or fit early and late times apart.",
            "fact_proportional_p<in_alpha",
            "The test of all terms finds no evidence against proportional hazards ({proportional_p:p}).",
        ),
    ],
    figures=[
        KeyFigure("Rows", "n", AMOUNT, "with a time and an outcome"),
        KeyFigure("Events", "events", AMOUNT, "{event_name:label}"),
        KeyFigure("Median time", "median", "General", "{time_name:label}"),
        KeyFigure("Log-rank test", "log_rank", P_VALUE, "p-value, by {group_name:label}"),
        KeyFigure("Clearest hazard ratio", "plain_ratio", "0.000", "{clearest:label}"),
        KeyFigure("Concordance", "concordance", DECIMAL_2, "0.5 is chance, 1 perfect"),
    ],
    chart=CURVES,
    assumed=[
        "A row is an event where {event_name:label} is {marker:label} (the option happened). The others are censored, "
        "which is assumed to say nothing about their risk.",
        Sentence(
            "The hazard ratio of {changing:list} appears to change over time; see the test of proportional hazards.",
            'fact_changing<>""',
        ),
        Sentence(
            "Cox's model has only {events_per_term:.1f} events per term, and ten are advisable; name fewer in x.",
            "fact_events_per_term<10",
        ),
        Sentence(
            "No groups or variables are compared. Name their columns in the options group and x.",
            f"NOT({MODELLED.condition})",
        ),
    ],
)

STUDY = Study(
    title="Time to an event",
    field="survival",
    question="How long does it take until the event, do the groups differ, and which variables raise the hazard?",
    citation='D. R. Cox (1972), "Regression models and life-tables", Journal of the Royal Statistical Society B 34(2).',
    data="Simulated: 400 life policies, which lapse sooner if sold online, to the young, or with monthly payments.",
    sheets=SHEETS,
    checks=[
        Check(
            "Every row is marked as an event or as censored.",
            IS_CODED,
            "{event_name:label} holds other values than 1 and 0, or yes and no. Set the option happened to the one "
            "that marks the event.",
        ),
        Check(
            "The value that marks the event is in the data.",
            MARK_IS_FOUND,
            "No row of {event_name:label} is {marker:label}. Set the option happened to what marks the event.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Survival is estimated by Kaplan and Meier's method, with log-log limits from Greenwood's variance. Groups "
    "are compared by the log-rank test, and their pairs with Holm's adjustment. Cox's model takes the group and the "
    "other variables together, so each hazard ratio holds the others fixed; it shows association, not cause. "
    "Proportional hazards are checked by Grambsch and Therneau's test. Each analysis uses the rows that are complete "
    "in its own columns.",
    synonyms=["Kaplan-Meier", "log-rank", "Cox", "hazard", "duration", "churn", "lapse", "analiza przeżycia"],
)
