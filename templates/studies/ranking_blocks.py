"""What the templates of rankings share: the criteria, the screen, the groups, the comparisons and their sentences."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from quantsheet.functions.core.arguments import DIRECTION
from quantsheet.functions.ranking.methods import METHODS, method_name
from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    PERCENT,
    WHOLE,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Highlight,
    Input,
    KeyFigure,
    MatrixShades,
    Option,
    Options,
    Result,
    Sentence,
    Series,
    Sheet,
)
from quantsheet.templates.kit.blocks import Block, Grows
from quantsheet.templates.kit.formats import DATE_OR_NUMBER
from quantsheet.templates.kit.phrases import at_first, column_span, count_where, first, last, names_where

DIRECTIONS = Input(
    "directions",
    "Directions",
    "criteria.csv",
    columns=["Variable", "Direction"],
    goes_with="data",
    note="max or stymulanta if more is better, min or destymulanta if less, or the best value. Empty: all max.",
)
WEIGHTS = Input(
    "weights",
    "Weights",
    "criteria.csv",
    columns=["Variable", "Weight"],
    goes_with="data",
    note="Only proportions matter. Empty: equal.",
)
ALPHA = Option("alpha", "Significance level", 0.05, blank_means="0.05")

NO_DIRECTIONS = (
    "No directions are given, so more counts as better in every variable. If less is better in any, fill in the input "
    "directions."
)
DIRECTIONS_GIVEN = Check("The directions are filled in.", "COUNTA(in_directions)>0", NO_DIRECTIONS)
ONE_ROW_EACH = Check(
    "The data hold one period.",
    "COUNTIF(INDEX(in_data,0,1),INDEX(in_data,2,1))<2",
    "An object has several rows. This template ranks one period; the template ranking takes several.",
)
SEVERAL_KEPT = Check(
    "At least two variables enter the score.",
    "SUMPRODUCT(1*out_screening[Kept])>1",
    "The score rests on one variable at most. Set the option screen to advise, or name variables in keep.",
)

_COST_WORDS = '{"min","' + '","'.join(other for other, word in DIRECTION.aliases if word == "min") + '"}'
COSTS = {"costs": names_where("INDEX(in_directions,0,1)", f"ISNUMBER(MATCH(INDEX(in_directions,0,2),{_COST_WORDS},0))")}
LESS_IS_BETTER = Sentence("Less counts as better in {costs:list}.", 'fact_costs<>""')

SCORE_FORMATS = {"Rank": WHOLE, "Group": WHOLE, "Count": WHOLE, "*": DECIMAL_4}
STATISTICS_FORMATS = {
    "n": WHOLE,
    "CV": "0.000",
    **dict.fromkeys(("Mean", "Median", "Minimum", "Maximum", "Standard deviation", "Max/min", "Skewness"), DECIMAL_2),
}
METHOD_NAMES = {method: method_name(method) for method in METHODS}

AT_EACH_END = 10
OF_THE_ENDS = "{many: of the ten best and the ten last|}"
LEVEL = {"level": "ROUND(100*in_alpha,6)"}

_NUMERALS = ("I", "II", "III", "IV")


def criteria_sheet(options: list[Option], *inputs: Input, note: str = "") -> Sheet:
    return Sheet(
        "Criteria",
        "How the variables are judged",
        [Options("Options", options, note=note), *inputs],
        note="Variables and objects are matched to the Data sheet by name, so their order does not matter.",
    )


def workings_sheet(*blocks: Block) -> Sheet:
    return Sheet("Workings", "What the other sheets and the charts draw on", blocks)


def working(name: str, title: str, formula: str, grows: Grows = "rows") -> Result:
    """A result that other blocks draw on."""
    return Result(name, title, formula, grows, reported=False, quiet=True)


def input_checks(variables: str) -> list[Check]:
    """Numeric codes under an unfamiliar heading would be read as one more of the `variables`."""
    named = Check(
        "The first column of the data is read as names.",
        f"SUMPRODUCT(1*({variables}=INDEX(in_data,1,1)))=0",
        "The first column, {kind:label}, is scored as a variable and not read as names. If it holds codes, head it Id.",
    )
    return [DIRECTIONS_GIVEN, ONE_ROW_EACH, named]


# The screen


def screening_options(min_ratio: float | None, max_corr: float | str | None, keep: str | None) -> list[Option]:
    return [
        Option(
            "screen",
            "Variables that fail the screen",
            "drop",
            choices=("drop", "advise"),
            note="Blank: advise, and keep them",
            blank_means='"advise"',
            goes_with="data",
        ),
        Option("min_cv", "CV must exceed", 0.1, note="0: no test"),
        Option("min_ratio", "Max/min must exceed", min_ratio, note="Blank: no test"),
        Option("require", "Tests to pass", "both", choices=("both", "either")),
        Option("max_corr", "Largest correlation", max_corr, note="A number, test, or blank"),
        ALPHA,
        Option("keep", "Keep in any case", keep, note="Names, with semicolons", goes_with="data"),
    ]


def screening(candidates: str = "in_data") -> Result:
    """The screen under `screening_options`, as `out_screening`, for the workings."""
    return working("screening", "The screen", _screen(candidates, "summary"))


def verdicts(title: str) -> Columns:
    figures = ("Mean", "Minimum", "Maximum", "CV", "Max/min")
    columns = {
        "Variable": "out_screening[Variable]",
        **{heading: shown(f"out_screening[{heading}]") for heading in figures},
        "Verdict": 'IF(out_screening[Kept],"used","dropped")',
        "Objection": shown("out_screening[Reason]"),
    }
    return Columns(
        "verdicts",
        title,
        columns,
        formats=STATISTICS_FORMATS,
        shades=[Highlight('@="dropped"', "bad", ["Verdict"])],
        note="CV is the standard deviation over the mean. {drops:As in the paper, a variable that fails the screen is "
        "dropped.|The screen only advises.}",
    )


def correlations_sheet(candidates: str = "in_data") -> Sheet:
    """It is the one result whose notes tell Summary how the data were read."""
    matrix = Result(
        "correlations",
        "Pearson's correlations",
        f'SCREEN_VARIABLES({candidates},0,"show=correlations")',
        "both",
        formats={"*": DECIMAL_2},
        shades=[MatrixShades(0)],
        reported=False,
    )
    return Sheet("Correlations", "Which variables repeat one another", [matrix])


def screening_sheets() -> list[Sheet]:
    """They leave the criteria that enter the score in `out_kept`."""
    kept = Result("kept", "Their values", _screen("in_data", "data"), "both", formats={"*": "General"}, quiet=True)
    return [
        Sheet("Screening", "Which variables are worth keeping", [verdicts("Table 2. The candidate variables")]),
        correlations_sheet(),
        Sheet("Kept", "The variables that enter the score", [kept], workings=True),
    ]


_DROPPED = "1*out_screening[Kept]=0"
_DOUBTED = 'out_screening[Kept]*(LEN(out_screening[Reason])>0)*(LEFT(out_screening[Reason],4)<>"kept")'

SCREENING_FACTS = {
    **LEVEL,
    "drops": 'in_screen="drop"',
    "candidates": "ROWS(out_screening)-1",
    "variables": "SUMPRODUCT(1*out_screening[Kept])",
    "dropped": names_where("out_screening[Variable]", _DROPPED),
    "doubted": names_where("out_screening[Variable]", _DOUBTED),
}
VARIABLES_USED = KeyFigure("Variables in the score", "variables", WHOLE, "of {candidates} given")
SCREENED = [
    Sentence(
        "The paper's screen dropped {dropped:list} for varying too little or repeating another variable. To keep "
        "them, set the option screen to advise.",
        'AND(fact_drops,fact_dropped<>"")',
        Sentence("Left out as constant: {dropped:list}.", 'fact_dropped<>""'),
    ),
    Sentence(
        "The paper's screen would drop {doubted:list}. It only advises here; to follow it, set the option screen to "
        "drop.",
        'fact_doubted<>""',
    ),
]


# Scores, ranks and groups


def shown(column: str) -> str:
    """A column of a result with its blank and undefined entries empty."""
    return f'IFERROR(IF({column}="","",{column}),"")'


def in_words(word: str, names: Mapping[str, str], otherwise: str) -> str:
    """A formula that gives the name of an option word."""
    words, texts = ('{"' + '","'.join(each) + '"}' for each in (names, names.values()))
    return f'IFERROR(INDEX({texts},MATCH({word},{words},0)),"{otherwise}")'


def ranked(name: str, title: str, formula: str, reported: bool = True) -> Result:
    """A table of scores with their ranks or groups."""
    return Result(name, title, formula, "rows", formats=SCORE_FORMATS, reported=reported)


def grouped(name: str, title: str, source: str) -> Columns:
    """For readers, a summary of RANK_GROUPS."""
    headings = {"Object": "Object", "Score": "Score", "Rank": "Rank", "Group": "Group name"}
    columns = {heading: f"{source}[{column}]" for heading, column in headings.items()}
    return Columns(name, title, columns, formats={"Score": DECIMAL_4})


def limits(name: str, title: str, groups: str, mean: str = "Mean score") -> Result:
    """The view groups of RANK_GROUPS without its members, who would not fit a line."""
    formula = f'TABLE_COLUMNS({groups},"Lower,Upper,Count,Mean score")'
    headings = {"Lower": "Lower limit", "Upper": "Upper limit", "Mean score": mean}
    return Result(name, title, formula, "rows", formats=SCORE_FORMATS, headings=headings)


def pattern(title: str, formula: str) -> Result:
    return Result("pattern", title, formula, "rows", formats={"Best": DECIMAL_2, "Worst": DECIMAL_2, "*": DECIMAL_4})


def scaled(name: str, title: str, formula: str, centre: float | None = None, reported: bool = False) -> Result:
    return Result(name, title, formula, "both", formats={"*": "0.000"}, shades=[ColourScale(centre)], reported=reported)


def by_period(block: Result) -> Result:
    """Its headings are periods, which may be dates."""
    return replace(block, formats={"#header": DATE_OR_NUMBER, **block.formats})


def score_column(result: str) -> str:
    """The objects and their scores, which come first in every scoring."""
    return column_span(result, 1, 2)


def ends(source: str, name: str = "ends") -> Result:
    return working(name, "The top and the bottom", f'TABLE_SORT({source},"Rank","min",{AT_EACH_END})')


def score_bars(title: str, y_title: str) -> Chart:
    """It is drawn from `halves`."""
    return Chart(title + OF_THE_ENDS, "stacked_bar", "out_halves", "{kind:label}", y_title)


def halves(source: str) -> list[Block]:
    """The `ends` of a ranking, in a column for each half, so that the top and the bottom differ in colour."""
    middle = f"ROWS({source})/2"
    tests = {"Better half": f"<={middle}", "Worse half": f">{middle}"}
    columns = {heading: f'IF(out_ends[Rank]{test},out_ends[Score],"")' for heading, test in tests.items()}
    return [ends(source), Columns("halves", "For the chart", {"Object": "out_ends[Object]", **columns})]


def group_bars(name: str, title: str, source: str, count: int, y_title: str) -> tuple[Chart, Columns]:
    """Bars in a colour per group, from the `ends` of a summary of RANK_GROUPS; and the table behind them."""
    tests = {f"Group {_NUMERALS[number - 1]}": f"={number}" for number in range(1, count)}
    tests[f"Group {_NUMERALS[count - 1]} or lower"] = f">={count}"
    columns = {heading: f'IF({source}[Group]{test},{source}[Score],"")' for heading, test in tests.items()}
    bars = Columns(
        name, "For the chart", {"Object": f"{source}[Object]", **columns}, formats={"*": "0.000"}, reported=False
    )
    return Chart(title + OF_THE_ENDS, "stacked_bar", f"out_{name}", "{kind:label}", y_title), bars


def ranking_facts(ranking: str = "out_ranking", data: str = "in_data") -> dict[str, str]:
    """From a table with the columns Object, Score and Rank, in any order of its rows."""
    ranks = f"{ranking}[Rank]"
    facts = {
        "kind": f'IF(INDEX({data},1,1)="","Object",INDEX({data},1,1))',
        "objects": f"ROWS({ranks})",
        "many": f"ROWS({ranks})>{2 * AT_EACH_END}",
    }
    for end, is_there in (("first", f"{ranks}=1"), ("last", f"{ranks}=MAX({ranks})")):
        facts[end] = names_where(f"{ranking}[Object]", is_there)
        facts[f"{end}_score"] = at_first(f"{ranking}[Score]", is_there)
        facts[f"{end}_tied"] = f"{count_where(is_there)}>1"
    return facts


def first_and_last(score: str, code: str = ".3f", opening: str = "") -> str:
    """The sentence of `ranking_facts`. `score` names the score, with its article."""
    return (
        f"{opening}{{first:list}} {{first_tied:share|takes}} first place of {{objects}}, with {score} of "
        f"{{first_score:{code}}}; {{last:list}} {{last_tied:are|is}} last, with {{last_score:{code}}}."
    )


def extreme_figures(code: str = "0.000") -> list[KeyFigure]:
    return [
        KeyFigure("Best score", "first_score", code, "{first:list}"),
        KeyFigure("Worst score", "last_score", code, "{last:list}"),
    ]


GROUP_FACTS = {
    "group_count": "ROWS(out_limits)-1",
    "best_group": first("out_limits[Count]"),
    "worst_group": last("out_limits[Count]"),
}
IN_GROUPS = (
    "The score rests on {variables} of {candidates:# variable}. With its range cut into {group_count:# equal part}, "
    "the best group holds {best_group:# object} and the worst {worst_group}."
)
UNEQUAL_WEIGHTS = "MAX(in_weights)>MIN(in_weights)"
WEIGHTED = Sentence("All variables have the same weight; the input weights changes that.", f"NOT({UNEQUAL_WEIGHTS})")


# Comparisons


def compared_with(table: str, objects: str) -> str:
    """The second column of an input, for each of the objects."""
    return f"TABLE_VALUES({table},2,{objects})"


def heading_of_values(table: str, otherwise: str) -> str:
    """The user's heading of an input's second column."""
    return f'IF(COLUMNS({table})>1,INDEX({table},1,2),"{otherwise}")'


def pairs(scores: str, name: str = "pairs", directions: str = '"max"') -> Result:
    """Every measure of agreement between two columns of scores, for the workings."""
    return working(name, "Measures of agreement", f'RANK_AGREEMENT({scores},"spearman",{directions},"pairs")', "fixed")


def of_pair(measure: str, name: str = "pairs") -> str:
    return first(f"out_{name}[{measure}]")


def pair_statistics(title: str) -> Cells:
    correlations = (
        [f"{measure}'s correlation", *(f"={of_pair(column)}" for column in (measure, f"{measure} p-value"))]
        for measure in ("Spearman", "Kendall", "Pearson")
    )
    similarity = ["Kukuła's similarity", f"={of_pair('Kukuła')}", None]
    rows: list[list[Any]] = [["Measure", "Value", "p-value"], *correlations, similarity]
    return Cells("agreement", title, rows, formats={"Value": "0.000", "p-value": P_VALUE})


PAIR_FACTS = {"rho": of_pair("Spearman"), "rho_p": of_pair("Spearman p-value")}


def linked_to(other: str) -> Sentence:
    """The sentence of `PAIR_FACTS`."""
    evidence = "at the {level:label}% level (Spearman's correlation {rho:.2f}, {rho_p:p})."
    return Sentence(
        f"The ranking {{rho:agrees with|runs against}} the one by {other} {evidence}",
        "fact_rho_p<in_alpha",
        f"No link between the ranking and the one by {other} is shown {evidence}",
    )


def rank_against_rank(title: str, x: str, y: str, x_title: str, y_title: str) -> Chart:
    series = [Series(y, x, name="Objects"), Series(x, x, name="Equal ranks", look="line")]
    return Chart(title, "scatter", series, x_title, y_title)


def group_moves_sheet(groupings: str, first: str, second: str) -> Sheet:
    """`groupings` are the two arguments of GROUP_AGREEMENT, which `first` and `second` describe."""
    agreement = f"GROUP_AGREEMENT({groupings}"
    words = {
        "n": "Objects",
        "Same": "In the same group",
        "Higher": f"In a worse group by {second}",
        "Lower": f"In a better group by {second}",
        "Within one": "At most one group apart",
        "Share same": "Share in the same group",
        "Share higher": "Share in a worse group",
        "Share lower": "Share in a better group",
        "Share within one": "Share at most one apart",
    }
    return Sheet(
        "Group moves",
        "The two groupings compared",
        [
            Result(
                "moves",
                "Agreement of the groups",
                f"{agreement})",
                formats={"Share*": PERCENT},
                headings=words,
                quiet=True,
            ),
            Result(
                "crosstab",
                f"Objects by their group under {first} (rows) and under {second} (columns)",
                f'{agreement},"crosstab")',
                "both",
                headings={"a \\ b": "Group"},
                quiet=True,
            ),
        ],
        note="Nowak's W, the Rand indices and kappa are 1 for equal groupings.",
    )


SAME_GROUP = {"same_group": "out_moves[Share in the same group, Value]"}


def methods_sheet(methods: str) -> Sheet:
    """The ranks of `out_kept` under the study's own method and under others."""
    ranks = f"RANK_METHODS(out_kept,{methods},in_directions,in_weights)"
    shifts = Result(
        "methods",
        "Ranks by method",
        f'TABLE_SORT(RANK_AGREEMENT({ranks},"spearman","min","shifts"),"Mean rank","min")',
        "both",
        formats={"Mean rank": "0.0", "*": "General"},
        headings=METHOD_NAMES,
    )
    note = "An object with a large spread owes its place to the choice of method."
    return Sheet("Methods", "How far the ranking depends on the method", [shifts], note=note)


def spread_facts(best: str = "out_methods[Best]", worst: str = "out_methods[Worst]") -> dict[str, str]:
    """From each object's best and worst rank."""
    return {"same_first": f"MIN({worst})=1", "spread": f"MEDIAN({worst}-{best})", "widest": f"MAX({worst}-{best})"}


def spread_across(variants: str) -> str:
    """The sentence of `spread_facts`."""
    return (
        f"Across {variants}, first place {{same_first:stays the same|changes hands}}; an object's rank varies by "
        "{spread:# place} at the median and by {widest} at most."
    )


def spread_figure(basis: str) -> KeyFigure:
    return KeyFigure("Median spread of a rank", "spread", "0.0", f"places, across {basis}")


def _screen(candidates: str, view: str) -> str:
    options = "in_min_cv,in_min_ratio,in_max_corr,in_keep,in_require,in_alpha"
    return f'SCREEN_VARIABLES({candidates},{options},"{view}",in_screen)'
