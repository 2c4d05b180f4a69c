from quantsheet.templates.kit import (
    Chart,
    ColourScale,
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
    Sheet,
    Study,
    Summary,
    When,
)
from quantsheet.templates.kit.phrases import at_largest, at_smallest, largest, smallest
from quantsheet.templates.studies import efficiency_blocks as shared

UNIT_HEADINGS = ("unit", "dmu", "name", "branch", "office", "firm", "company", "id", "jednostka", "nazwa")

ROLES = Roles(
    [
        Role("object", "Unit", "Branch", "name", usual_headings=UNIT_HEADINGS),
        Role("period", "Period", "Year", "period", "optional", usual_headings=("year", "period", "quarter", "rok")),
        Role("inputs", "Inputs", "Staff; Other costs", count="several", note="What is used; semicolons between"),
        Role("outputs", "Outputs", "Loans; Deposits", count="several", note="What is made; blank: all other numbers"),
    ]
)
SEVERAL_PERIODS = When("out_overview[Periods, Value]>1", "Off: there is only one period.")
CHANGE = "+0.0%;-0.0%;0.0%"


def benchmark(view: str) -> str:
    inputs, outputs, unit, period = map(ROLES.headings, ("inputs", "outputs", "object", "period"))
    model = f"in_data,{inputs},{outputs},in_returns_to_scale,in_orientation"
    return f'DEA_BENCHMARK({model},{unit},{period},in_at,"{view}")'


OPTIONS = Options(
    "The model",
    [
        Option(
            "returns_to_scale",
            "Returns to scale",
            "vrs",
            choices=("vrs", "crs", "nirs", "ndrs"),
            note="vrs compares units of like size, crs all",
        ),
        Option("orientation", "Orientation", "input", choices=("input", "output"), note="Use less, or make more"),
        Option("at", "Period to look into", choices="out_periods[#labels]", goes_with="data", note="Blank: the last"),
    ],
)

SHEETS = [
    Sheet(
        "Data",
        "Your units, and the model",
        [ROLES.options, OPTIONS, Input("data", "Data", "simulated-branches.csv", "both")],
        note="A row per unit, or per unit and period, in any order. Spare columns are fine. A row with a blank input "
        "or output is left out.",
    ),
    Sheet("Scores", "How each unit compares with the best", [shared.SCORES_CHART, shared.scores_table(benchmark)]),
    Sheet(
        "Changes",
        "The way to the frontier",
        [
            shared.totals_table(benchmark),
            Result(
                "changes",
                "The change that each unit needs",
                benchmark("changes"),
                "both",
                formats={"*": CHANGE},
                shades=[ColourScale(0)],
            ),
        ],
        note="The changes include slack: what could be cut or added beyond the proportional change of the score.",
    ),
    Sheet(
        "Targets",
        "Targets",
        [Result("targets", "Targets, in the data's units", benchmark("targets"), "both", formats={"*": "#,##0.0"})],
    ),
    Sheet(
        "Scale",
        "Too small or too large?",
        [
            Result(
                "scale",
                "Scale efficiency",
                benchmark("scale"),
                "rows",
                headings={"CRS": "Score, constant returns", "VRS": "Score, variable returns"},
                formats={"*": shared.SCORE},
                shades=[Highlight('@="constant"')],
                note="Scale efficiency is the first score over the second. With increasing returns a unit would gain "
                "from growing, and with decreasing returns from shrinking.",
            )
        ],
    ),
    Sheet(
        "Progress",
        "Productivity over time",
        [
            Chart(
                "Productivity by unit: the fastest and the slowest",
                "bar",
                ["out_movers[Growth]"],
                "Unit",
                "Change a period, by the Malmquist index",
            ),
            shared.periods_table(benchmark),
            Result(
                "progress",
                "Mean change a period, by unit",
                benchmark("progress"),
                "rows",
                formats={"*": shared.SCORE},
                shades=[ColourScale(1, ["Malmquist index"])],
            ),
        ],
        when=SEVERAL_PERIODS,
    ),
    Sheet(
        "By period",
        "Scores by period",
        [
            Result(
                "history",
                "Scores by period",
                benchmark("history"),
                "both",
                formats={"*": shared.SCORE},
                shades=[Highlight("N(@)=1")],
            )
        ],
        when=SEVERAL_PERIODS,
    ),
    Sheet(
        "Workings",
        "The figures behind Summary and the charts",
        [
            shared.overview_table(benchmark),
            shared.ends_table(),
            Result("extremes", "The fastest and the slowest", 'TABLE_SORT(out_progress,4,"max",8)', "rows"),
            Columns(
                "movers",
                "Their growth",
                {"Unit": "out_extremes[1]", "Growth": "out_extremes[4]-1"},
                formats={"Growth": "0.0%"},
            ),
        ],
    ),
    ROLES.sheet,
]

BY_INPUT = 'in_orientation="input"'
FACTS = {
    **ROLES.facts,
    **shared.SCORE_FACTS,
    **shared.PERIOD_FACTS,
    **shared.scale_facts("out_scale"),
    "by_input": BY_INPUT,
    "change": f"IF({BY_INPUT},-{smallest('out_totals[Change]')},{largest('out_totals[Change]')})",
    "changed": f"IF({BY_INPUT},{at_smallest('out_totals[1]', 'out_totals[Change]')},"
    f"{at_largest('out_totals[1]', 'out_totals[Change]')})",
    "scale_efficiency": "AVERAGE(out_scale[Scale efficiency])",
    "returns": 'IF(in_returns_to_scale="crs","constant",IF(in_returns_to_scale="vrs","variable",'
    'IF(in_returns_to_scale="nirs","non-increasing","non-decreasing")))',
}

SUMMARY = Summary(
    answer=[
        shared.LEADERS,
        Sentence(
            shared.NONE_BEHIND,
            "fact_efficient=fact_units",
            Sentence(
                shared.LESS_INPUT,
                "fact_by_input",
                shared.LOWEST + "it produces {lowest:.0%} of what a mix of its peers gets from no more inputs.",
            ),
        ),
        Sentence(
            "If every unit met its target, the largest {by_input:saving|gain} would be in {changed:label}, at "
            "{change:.1%} of the total.",
            "fact_efficient<fact_units",
        ),
        shared.SCALE,
        shared.GROWTH,
    ],
    figures=[
        *shared.SCORE_FIGURES,
        KeyFigure("Largest {by_input:saving|gain}", "change", "0.0%", "{changed:label}, all units"),
        KeyFigure("Scale efficiency", "scale_efficiency", "0.00", "mean; 1 is the best size"),
        shared.GROWTH_FIGURE,
    ],
    chart=shared.SCORES_CHART,
    assumed=[
        "The inputs are {inputs_name}; the outputs are {outputs_name}. Returns to scale are taken to be {returns}, "
        "and the score asks how far {by_input:inputs could shrink|outputs could grow}.",
        shared.RELATIVE,
    ],
)

STUDY = Study(
    title="Efficiency against best practice",
    field="efficiency",
    question="Which units make the most of their resources, whom could the others learn from, and how much could they "
    "save or add?",
    citation="William Cooper, Lawrence Seiford and Kaoru Tone (2007), Data Envelopment Analysis, 2nd edition, "
    "Springer.",
    data="Simulated: 20 branches of a bank in 2021 to 2024, with staff in posts, other costs in thousands, and loans "
    "and deposits in millions.",
    sheets=SHEETS,
    summary=SUMMARY,
    facts=FACTS,
    method="Data envelopment analysis compares each unit with every mix of the units of the same period. In input "
    "orientation its score is the least share of its inputs with which a mix matches its outputs; in output "
    "orientation it is its outputs as a share of the most that a mix gets from its inputs. A second step finds any "
    "slack that is left, and the units in that mix are its peers. Scores are unique, but peers and targets need not "
    "be. The Malmquist index scores each unit against the frontiers of two consecutive periods under constant returns, "
    "and is averaged geometrically over the units and then the periods.",
    synonyms=[
        "DEA",
        "data envelopment analysis",
        "benchmarking",
        "efficiency frontier",
        "productivity",
        "Malmquist",
        "efektywność",
        "metoda obwiedni danych",
    ],
)
