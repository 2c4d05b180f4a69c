"""The chosen method, its ranking, and how far the others depart from it."""

from quantsheet.templates.kit import KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_first, count_where, first, heading, largest
from quantsheet.templates.studies import ranking_blocks as shared

SCORES = shared.score_bars("Figure 3. Scores", "{chosen}")

FACTS = {
    **shared.COSTS,
    **shared.ranking_facts(),
    **shared.spread_facts(),
    **shared.LEVEL,
    "method_count": "ROWS(out_choice)-1",
    "chosen": at_first("out_choice[Method]", "out_choice[Chosen]"),
    "closeness": largest("out_choice[Mean similarity]"),
    "first_method": first("out_least_alike[First]"),
    "second_method": first("out_least_alike[Second]"),
    "least_similarity": first("out_least_alike[Kukuła]"),
    "compared": shared.heading_of_values("in_comparison", "the comparison"),
    "r": shared.of_pair("Pearson"),
    "r_p": shared.of_pair("Pearson p-value"),
    "first_series": shared.heading_of_values("in_trend", "The first series"),
    "second_series": f'IFERROR({heading("in_trend", 3)},"The second series")',
    "weber": count_where(
        '(out_choice[Method]="Positional measure")+(RIGHT(out_choice[Method],19)="Weber-scaled values")'
    ),
}

_EVIDENCE = "at the {level:label}% level (Pearson's r = {r:.2f}, {r_p:p})."

SUMMARY = Summary(
    answer=[
        Sentence(
            "Of {method_count} methods, none is closer to the others than “{chosen}”, with a mean similarity of "
            "{closeness:.3f} on a scale from 0 to 1.",
            "fact_method_count>1",
            "There is only one method, “{chosen}”, and so nothing to choose from.",
        ),
        shared.first_and_last("a score", opening="By it, "),
        shared.spread_across("the methods"),
        Sentence(
            f"The score {{r:rises|falls}} with {{compared:label}} {_EVIDENCE}",
            "fact_r_p<in_alpha",
            f"No link between the score and {{compared:label}} is shown {_EVIDENCE}",
        ),
    ],
    figures=[
        *shared.extreme_figures(),
        KeyFigure("Mean similarity", "closeness", "0.000", "{chosen}"),
        KeyFigure("Least similarity", "least_similarity", "0.000", "of any two methods"),
        shared.spread_figure("{method_count} methods"),
        KeyFigure("Correlation", "r", "0.00", "with {compared:label}"),
    ],
    chart=SCORES,
    assumed=[
        shared.LESS_IS_BETTER,
        Sentence(
            "Methods that are much alike, as the means are, favour one another in the choice; the option methods lists "
            "those compared.",
            "fact_method_count>2",
        ),
        Sentence(
            "As in the paper, the Weber median is taken on the raw variables, so the ranks that use it depend on their "
            "units. Those of the method positional_median do not.",
            "fact_weber>0",
        ),
        shared.WEIGHTED,
    ],
)
