from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    Check,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    Study,
)
from quantsheet.templates.kit.phrases import below_heading
from quantsheet.templates.studies.survival_blocks import year_option
from quantsheet.templates.studies.unemployment_competing_risks.curves import (
    CAUSES,
    CHART_DATA,
    COUNTS,
    GROUPS,
    INCIDENCE,
    MAIN,
    TIMES,
)
from quantsheet.templates.studies.unemployment_competing_risks.paper import PAPER
from quantsheet.templates.studies.unemployment_competing_risks.summary import FACTS, SUMMARY

MODEL = {"Wald": DECIMAL_2, "Chi-square": DECIMAL_2, "df": "0", "p-value": P_VALUE, "*": DECIMAL_4}
LISTED, POOLED = (below_heading("in_causes", column) for column in (1, 2))
COUNTED_GROUPS, COUNTED_CAUSES, COUNTED = (below_heading("in_counts", column) for column in (1, 2, 3))
SAME_MAIN = f"--({POOLED}=TRANSPOSE({POOLED}))"
FOURTH = below_heading("in_spells", 4)
PERSONS = f'IF(COLUMNS(in_spells)>3,IF({FOURTH}="","",{FOURTH}),1+0*ROW({TIMES}))'


def main_cause(causes: str) -> str:
    """A cause that the Causes table lacks is its own main cause."""
    pooled = f"IF(COUNTA(in_causes)>2,IFNA(TABLE_VALUES(in_causes,2,{causes}),{causes}),{causes})"
    return f'IF({causes}="","",{pooled})'


def categories(table: str) -> str:
    """The groups as text, since a model would take codes such as 1, 2, 3 for an amount."""
    groups = f"INDEX(in_{table},0,1)"
    return f'IF(ISNUMBER({groups}),"group ","")&{groups}'


def lunn_mcneil(show: str) -> str:
    spells = f"{TIMES},{MAIN},{categories('spells')},{COUNTS}"
    return f'LUNN_MCNEIL({spells},in_censored,in_ties,1-in_alpha,"{show}")'


def persons(group: str) -> str:
    return f"MMULT(--({LISTED}=TRANSPOSE({COUNTED_CAUSES})),{COUNTED}*({COUNTED_GROUPS}={group}))"


def reading(name: str, label: str, ratio: str) -> Columns:
    return Columns(
        f"{name}_reading",
        "In words",
        {
            label: f"out_{name}[1]",
            "Term": f"out_{name}[Term]",
            "More or less by": f'IF(out_{name}[Term]="Constant","",out_{name}[{ratio}]-1)',
            "Significant": f'IF(out_{name}[p-value]<in_alpha,"yes","no")',
        },
        formats={"More*": "+0.0%;-0.0%"},
        reported=False,
    )


DATA = [
    Sheet(
        "Spells",
        "Spells of unemployment, and how they ended",
        [
            Options(
                "Options",
                [
                    Option(
                        "censored",
                        "No exit is labelled",
                        "censored",
                        note="Blank: censored, or else 0",
                        blank_means='IF(COUNTIF(in_spells,"censored")>0,"censored",0)',
                        goes_with="spells",
                    ),
                    year_option("spells"),
                    Option("alpha", "Significance level", 0.01),
                    Option("ties", "Ties", "efron", choices=("efron", "breslow")),
                    Option(
                        "cause",
                        "Cause in Figure 1",
                        "unsubsidised job",
                        choices="out_detailed[Cause]",
                        blank_means="INDEX(out_detailed,3,2)",
                        goes_with="spells",
                    ),
                    Option(
                        "first",
                        "Group in Figure 4a",
                        "women",
                        blank_means="INDEX(out_by_group,2,1)",
                        goes_with="spells",
                    ),
                    Option(
                        "second",
                        "Group in Figure 4b",
                        "men",
                        blank_means="INDEX(out_by_group,ROWS(out_by_group),1)",
                        goes_with="spells",
                    ),
                ],
            ),
            Input(
                "spells",
                "Spells",
                "standin-spells.csv",
                note="Group, time, cause and optionally the number of such persons.",
            ),
            Columns(
                "main", "Each row's main cause", {"Main cause": main_cause(CAUSES), "Persons": PERSONS}, reported=False
            ),
            Input(
                "causes",
                "Causes",
                "causes.csv",
                goes_with="spells",
                note="Optional: the main cause that each cause is pooled into.",
            ),
        ],
        note="{example:The example is synthetic: it has the paper's counts exactly, but not its durations.|}",
    ),
    Sheet(
        "Table 1",
        "Persons by the way they left",
        [
            Input(
                "counts",
                "Counts",
                "counts.csv",
                goes_with="spells",
                formats={"Persons": AMOUNT},
                note="Optional: group, cause, persons. Table 4 uses these if there are any, and else the spells.",
            ),
            Columns(
                "table_1",
                "Table 1. Persons by cause",
                {
                    "Cause": LISTED,
                    "Main cause": POOLED,
                    "Persons": persons(COUNTED_GROUPS),
                    "=in_first": persons("in_first"),
                    "=in_second": persons("in_second"),
                    "Persons with this main cause": f"MMULT({SAME_MAIN},out_table_1[Persons])",
                },
                formats={"*": AMOUNT},
            ),
        ],
        note="{example_counts:The example's counts are the paper's.|}",
        needs=["counts", "causes"],
    ),
]

MODELS = [
    Sheet(
        "Table 2",
        "Whether the groups differ in the probability of each exit",
        [
            Result(
                "gray",
                "Table 2. Gray's test",
                f"GRAY_TEST({TIMES},{MAIN},{GROUPS},{COUNTS},in_censored)",
                "rows",
                formats=MODEL,
                quiet=True,
            )
        ],
    ),
    Sheet(
        "Table 3",
        "The relative intensity of each exit",
        [
            Result("hazards", "Table 3. Lunn-McNeil model", lunn_mcneil("summary"), "rows", formats=MODEL, quiet=True),
            reading("hazards", "Cause", "Hazard ratio"),
            Result(
                "fit", "Fit of the model", lunn_mcneil("fit"), formats={"p-value": P_VALUE}, quiet=True, reported=False
            ),
        ],
        note="Each group is compared with {base:label}. The limits are {level:%} ones, for the hazard ratio.",
    ),
    Sheet(
        "Table 4",
        "The odds of each exit against no exit",
        [
            Result(
                "odds",
                "Table 4. Multinomial logit",
                f"IF(COUNTA(in_counts)>3,MLOGIT_FIT({main_cause(COUNTED_CAUSES)},{categories('counts')},"
                f"in_censored,{COUNTED},1-in_alpha),"
                f"MLOGIT_FIT({MAIN},{categories('spells')},in_censored,{COUNTS},1-in_alpha))",
                "rows",
                formats=MODEL,
                quiet=True,
            ),
            reading("odds", "Outcome", "Odds ratio"),
        ],
        note="Time plays no part in this model. The limits are {level:%} ones, for the odds ratio.",
    ),
]

STUDY = Study(
    title="Ways out of unemployment as competing risks",
    field="survival",
    question="How likely is each way out of unemployment over time, and how do groups such as women and men differ in "
    "the probability, the intensity and the odds of each?",
    citation='Beata Bieszk-Stolorz, "Modele regresji w ocenie wpływu płci na formę wyjścia z bezrobocia '
    'rejestrowanego".',
    data="The counts of 22,078 persons by sex and exit are the paper's, and give its Table 4 exactly. It does not "
    "print the durations, so the spells are synthetic, with those counts; Tables 2 and 3 and the figures are therefore "
    "not the paper's.",
    errata=["Text on Table 4: women's odds of removal are said to be 61% lower. The odds ratio of 0.59 means 41%."],
    sheets=[*DATA, *INCIDENCE, *MODELS, *CHART_DATA],
    paper=PAPER,
    checks=[
        Check(
            "Some spells carry the label for no exit that the Spells sheet names.",
            f"SUMPRODUCT(--({CAUSES}=in_censored))>0",
            "No spell is labelled {censored:label}, so all count as ended. If some have not, give their label in the "
            "option censored.",
        ),
        Check(
            "The counts on the Table 1 sheet, if there are any, add up to the persons in the spells.",
            "IF(COUNTA(in_counts)>3,SUM(INDEX(in_counts,0,3))=out_fit[n, Value],TRUE)",
            "The input counts does not add up to the persons in the spells, so the odds concern other persons; clear "
            "it.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The probability of each exit is the cumulative incidence of Aalen and Johansen, which allows for the other "
    "exits and for spells that have not ended. Gray's test compares those probabilities between groups. The "
    "Lunn-McNeil model compares the intensities, the rates of leaving among those who remain, and assumes that their "
    "ratios stay the same over time. A multinomial logit compares the odds of each exit without regard to time.",
    synonyms=["cumulative incidence", "Gray's test", "Lunn-McNeil", "multiple decrements", "ryzyka konkurujące"],
)
