from dataclasses import replace

from quantsheet.templates.kit import (
    DECIMAL_2,
    SIGNED,
    WHOLE,
    Chart,
    ColourScale,
    Highlight,
    Input,
    KeyFigure,
    Option,
    Options,
    Result,
    Role,
    Roles,
    Sentence,
    Sheet,
    Study,
    Summary,
    When,
)
from quantsheet.templates.kit.phrases import first, largest, names_where, smallest
from quantsheet.templates.studies import ranking_blocks as shared

METHODS = ("mean_minmax", "mean_zscore", "hellwig", "topsis_zscore", "topsis", "positional_median")
OBJECT_HEADINGS = (
    *("object", "name", "country", "state", "district", "county", "commune", "city", "town", "firm", "company"),
    *("obiekt", "nazwa", "kraj", "powiat", "gmina", "miasto", "firma"),
)
PERIOD_HEADINGS = ("year", "period", "quarter", "month", "date", "time", "rok", "okres", "kwartał", "miesiąc", "data")

ROLES = Roles(
    [
        Role("object", "Objects to rank", "State", "name", usual_headings=OBJECT_HEADINGS),
        Role("period", "Period", "Year", "period", "optional", usual_headings=PERIOD_HEADINGS),
        Role("criteria", "Criteria", None, "number", "several"),
    ]
)

OVER_TIME = When('out_statistics[Compared with, Value]<>""', "Off: there is no earlier period.")


def league(view: str) -> str:
    options = "in_method,in_directions,in_weights,in_pooled,in_at,in_since"
    return f'LEAGUE_TABLE(out_used,{ROLES.headings("period")},{options},"{view}")'


OPTIONS = Options(
    "The ranking",
    [
        Option("method", "Score", METHODS[0], choices=METHODS, note="mean_minmax is zero unitarisation"),
        Option(
            "pooled",
            "One scale for all periods",
            "no",
            choices=("no", "yes"),
            blank_means='"no"',
            applies=ROLES.is_given("period"),
        ),
        Option("at", "Period to rank", note="Blank: the last", goes_with="data"),
        Option("since", "Period to compare with", note="Blank: the first", goes_with="data"),
    ],
)

INPUTS = [
    Sheet(
        "Data",
        "Your objects and their criteria",
        [ROLES.options, OPTIONS, Input("data", "Data", "states.csv", "both")],
        note="A row per object, or per object and period, in any order. Spare columns are fine.",
    ),
    Sheet(
        "Directions",
        "How the criteria are judged",
        [shared.DIRECTIONS, shared.WEIGHTS],
        note="Either table lists every criterion by its heading, in any order, or stays empty.",
    ),
]

SCORES = shared.score_bars("Scores", "Score{dated: in |}{dated_period:period}")

RANKING = Sheet(
    "Ranking",
    "The ranking{dated: in |}{dated_period:period}",
    [
        Result(
            "ranking",
            "Scores and ranks, best first",
            league("ranking"),
            "rows",
            formats={"Score": "0.000", "*ank": WHOLE},
            note="The best and the worst rank are those under any of the methods compared. An object is strongest in "
            "the criterion in which it stands furthest above the mean, in standard deviations.",
        ),
        SCORES,
    ],
)

OVER_TIME_SHEETS = [
    Sheet(
        "Moves",
        "Risers and fallers",
        [
            Chart(
                "Places gained from {earlier:period} to {later:period}{many: by the ten at each end|}",
                "bar",
                ["out_movers[Places gained]"],
                "{kind:label}",
                "Places gained",
            ),
            Result(
                "moves",
                "Ranks in {earlier:period} and in {later:period}",
                league("moves"),
                "rows",
                formats={"Places gained": SIGNED, "*": WHOLE},
                shades=[ColourScale(0, ["Places gained"])],
            ),
        ],
        when=OVER_TIME,
    ),
    Sheet(
        "Periods",
        "The ranking over time",
        [
            Chart(
                "Ranks of the leaders",
                "line",
                "out_leaders",
                "{period_name}",
                "Rank",
                look="both",
                y_downwards=True,
                y_range=(1, None),
                note="The five best of {later:period} among those ranked in every period.",
            ),
            Result(
                "periods",
                "First and last in each period",
                league("periods"),
                "rows",
                formats={"Objects": WHOLE, "*": "0.000"},
                note="The correlation is Spearman's. {one_scale:All periods share one scale, so a higher mean score is "
                "progress.|Each period has its own scale, so its mean score says nothing of progress.}",
                quiet=True,
            ),
        ],
        when=OVER_TIME,
    ),
    Sheet(
        "Ranks",
        "Ranks by period",
        [
            shared.by_period(
                Result("ranks", "Ranks by period", league("ranks"), "both", formats={"*": WHOLE}, quiet=True)
            )
        ],
        note="In the order of {later:period}.",
        when=OVER_TIME,
    ),
    Sheet(
        "Scores",
        "Scores by period",
        [shared.by_period(replace(shared.scaled("scores", "Scores by period", league("scores")), quiet=True))],
        when=OVER_TIME,
    ),
]

SOUNDNESS = [
    Sheet(
        "Methods",
        "How far the ranking depends on the method",
        [
            Result(
                "methods",
                "Each method against the chosen one",
                league("methods"),
                "rows",
                formats={"Rank correlation": "0.000", "Median shift": "0.0", "Largest shift": WHOLE},
                note="The chosen method comes first. The correlation is Spearman's, and shifts are in places.",
                quiet=True,
            )
        ],
    ),
    Sheet(
        "Criteria",
        "What the score is made of",
        [
            Result(
                "criteria",
                "The criteria{dated: in |}{dated_period:period}",
                league("criteria"),
                "rows",
                formats={"Direction": "General", "Weight": "0.0%", "*": DECIMAL_2},
                shades=[Highlight("LEN(@)>0", "bad", ["Advice"])],
                note="CV is the standard deviation over the mean. The correlation is with the other criteria together, "
                "each turned so that more is better. No criterion is dropped for these figures.",
                quiet=True,
            )
        ],
    ),
]

WORKINGS = shared.workings_sheet(
    Result("statistics", "Periods and counts", league("statistics"), reported=False),
    *shared.halves("out_ranking"),
    shared.working("movers", "Risers and fallers", f'TABLE_SORT(out_moves,"Places gained","max",{shared.AT_EACH_END})'),
    replace(shared.working("leaders", "Ranks of the leaders", league("leaders"), "both"), when=OVER_TIME),
)

GAINS, ADVICE = "out_moves[Places gained]", "out_criteria[Advice]"
IS_CONTRARY = f'LEFT({ADVICE},4)="runs"'

FACTS = {
    **ROLES.facts,
    **shared.ranking_facts(data="out_used"),
    **shared.spread_facts("out_ranking[Best rank]", "out_ranking[Worst rank]"),
    "dated": ROLES.is_given("period"),
    "dated_period": f'IF({ROLES.is_given("period")},out_statistics[Period ranked, Value],"")',
    "later": "out_statistics[Period ranked, Value]",
    "earlier": 'IF(out_statistics[Compared with, Value]="","the first period",out_statistics[Compared with, Value])',
    "periods": "out_statistics[Periods, Value]",
    "one_scale": 'OR(in_pooled="yes",in_pooled=TRUE)',
    "criteria_count": "out_statistics[Criteria, Value]",
    "persistence": "1*out_statistics[Rank correlation, Value]",
    "leader": first("out_ranking[Object]"),
    "strongest": first("out_ranking[Strongest]"),
    "weakest": first("out_ranking[Weakest]"),
    "method_name": first("out_methods[Method]"),
    "methods": "ROWS(out_methods)-1",
    "gain": largest(GAINS),
    "loss": smallest(GAINS),
    "risers": names_where("out_moves[Object]", f"{GAINS}=MAX({GAINS})"),
    "fallers": names_where("out_moves[Object]", f"{GAINS}=MIN({GAINS})"),
    "rise": "IF(fact_gain>0,fact_gain,NA())",
    "fall": "IF(fact_loss<0,fact_loss,NA())",
    "weighted": shared.UNEQUAL_WEIGHTS,
    "places_lost": "-fact_loss",
    "costs": names_where("out_criteria[Criterion]", 'out_criteria[Direction]="min"'),
    "unused": names_where("in_data[#header]", "ISNA(MATCH(in_data[#header],out_used[#header],0))"),
    "contrary": names_where("out_criteria[Criterion]", IS_CONTRARY),
    "doubted": names_where("out_criteria[Criterion]", f"(LEN({ADVICE})>0)*(1-({IS_CONTRARY}))"),
}

SUMMARY = Summary(
    answer=[
        shared.first_and_last("a score", opening="{dated:In |}{dated_period:period}{dated:, |}"),
        Sentence(
            "Of the {criteria_count} criteria, {leader:label} is strongest in {strongest:label} and weakest in "
            "{weakest:label}.",
            "fact_strongest<>fact_weakest",
        ),
        Sentence(
            "From {earlier:period} to {later:period}, {risers:list} rose most, by {gain:# place}, and {fallers:list} "
            "fell most, by {places_lost:# place}.",
            "AND(fact_gain>0,fact_loss<0)",
            Sentence(
                "From {earlier:period} to {later:period}, no object changed its rank.",
                "AND(fact_gain=0,fact_loss=0)",
                "From {earlier:period} to {later:period}, no object {gain:fell|rose} in rank.",
            ),
        ),
        shared.spread_across("{methods} scoring methods"),
    ],
    figures=[
        *shared.extreme_figures(),
        shared.spread_figure("{methods} methods"),
        KeyFigure("Rank correlation", "persistence", "0.00", "{earlier:period} with {later:period}"),
        KeyFigure("Largest rise", "rise", SIGNED, "places, {risers:list}"),
        KeyFigure("Largest fall", "fall", SIGNED, "places, {fallers:list}"),
    ],
    chart=SCORES,
    assumed=[
        Sentence(
            shared.NO_DIRECTIONS,
            "COUNTA(in_directions)=0",
            shared.LESS_IS_BETTER,
        ),
        Sentence(
            "Check the direction of {contrary:list}: objects that score well there tend to score badly on the rest.",
            'fact_contrary<>""',
        ),
        Sentence("Columns not used: {unused:list}.", 'fact_unused<>""'),
        "Scoring method: {method_name}, with {weighted:the weights given|equal weights}.",
        Sentence(
            "{one_scale:All periods share one scale, so adding a period may change earlier ranks.|Each period is "
            "scaled on its own, so a rise in rank is a gain on the others and need not be progress.} The option pooled "
            "changes that.",
            "fact_periods>1",
        ),
        Sentence(
            "Screening drops nothing, but advises a look at {doubted:list}, for little variation or for repeating "
            "another criterion.",
            'fact_doubted<>""',
        ),
    ],
)

STUDY = Study(
    title="Ranking by several criteria",
    field="ranking",
    question="Who is best and who is last on several criteria at once, who has risen or fallen, and how much does the "
    "method matter?",
    citation="OECD and Joint Research Centre (2008), Handbook on Constructing Composite Indicators.",
    data="The 48 contiguous US states in 1975-1980, with ratios derived from the data of Alicia Munnell (1990), by way "
    "of the package linearmodels. Job growth and unemployment are in per cent.",
    sheets=[*INPUTS, RANKING, *OVER_TIME_SHEETS, *SOUNDNESS, WORKINGS, ROLES.sheet],
    summary=SUMMARY,
    facts=FACTS,
    method="Each criterion is turned so that more is better and scaled so that its unit does not matter; the scaled "
    "values are weighted and combined into one score. Min-max scores run from 0 for the worst object to 1 for the "
    "best. Hellwig's measure is 1 less the relative distance to an object that is best in everything, and TOPSIS sets "
    "that distance against the distance to the worst. Objects with equal scores share a rank. The ranking is repeated "
    "under other methods, to show which places depend on that choice; it does not allow for errors in the data.",
    synonyms=[
        *("league table", "composite indicator", "composite index", "synthetic measure", "linear ordering", "MCDA"),
        *("multi-criteria", "TOPSIS", "Hellwig", "zero unitarisation", "ranks by year", "risers and fallers"),
        *("porządkowanie liniowe", "miernik syntetyczny", "unitaryzacja zerowana", "stymulanta", "destymulanta"),
    ],
)
