from quantsheet.templates.kit import (
    DECIMAL_4,
    Button,
    Chart,
    Check,
    Columns,
    Highlight,
    Input,
    MatrixShades,
    Option,
    Options,
    Printed,
    Result,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.phrases import below_heading, inner_cells
from quantsheet.templates.studies.fuzzy_ahp.paper import PAPER
from quantsheet.templates.studies.fuzzy_ahp.summary import FACTS, GOALS_CHART, SUMMARY

PRIORITIES = {"*": "0.000"}
METHODS = ("chang", "buckley", "eigen")
ANSWERED = ["judgements"]
DEEPEST = "MAX(out_everything[Depth])"
STARRED = f'SUMPRODUCT(--({below_heading("in_hierarchy", 2)}="*"))>0'
SIX_COLUMNS = When("COLUMNS(in_judgements)=6", "Off: this needs the judgements' six columns, from group to grade.")
# After the place, this table has a name and a priority for each group.
RANKED = 'RANK_SCORES(out_scenarios,"show=ranking")'
TO_FILL_IN = 'IF(out_pairs[Parent]="","","")'
GROUP_NUMBERS = "(COLUMN(out_scenarios[#headings])-MIN(COLUMN(out_scenarios)))"


def hierarchy(depth: str = '""', view: str = "summary") -> str:
    return f'AHP_HIERARCHY(in_hierarchy,in_judgements,in_method,in_scale,in_random_index,{depth},"{view}")'


def node(view: str = "summary", method: str = "in_method") -> str:
    return f'FUZZY_AHP(out_chosen,{method},in_scale,in_random_index,"{view}")'


def agreement_sheet(level: str) -> Sheet:
    formula = f"STRUCTURE_SIMILARITY(out_{level})"
    table = Result(
        f"{level}_agreement",
        f"Table 4. Agreement on the {level}",
        formula,
        "both",
        headings={"Variable": "Group"},
        formats=PRIORITIES,
        shades=[MatrixShades()],
    )
    return Sheet(
        f"Agreement on {level}",
        f"Agreement on the {level}",
        [table],
        note="Bray and Curtis's measure: 1 is full agreement and 0 none.",
        when=When(f"COLUMNS(out_{level})>2", "Off: there is only one group."),
    )


def mean_of_groups(level: str) -> Columns:
    table = f"out_{level}"
    mean = f"MMULT({inner_cells(table)},TRANSPOSE(1+0*COLUMN({table}[#headings])))/(COLUMNS({table})-1)"
    formulas = {"Item": f"{table}[#labels]", "Priority": f"ROUND({mean},9)"}
    return Columns(f"mean_{level}", f"The {level}, averaged over the groups", formulas, formats=PRIORITIES)


DATA = [
    Sheet(
        "Hierarchy",
        "Goals, tasks and scenarios",
        [
            Options(
                "Options",
                [
                    Option("method", "Priorities by", "chang", choices=METHODS),
                    Option("random_index", "Random index", "alonso_lamata", choices=("alonso_lamata", "saaty")),
                    Option(
                        "task_depth",
                        "Depth of the tasks",
                        2,
                        blank_means=f"MAX(1,{DEEPEST}-IF({STARRED},1,0))",
                        goes_with="hierarchy",
                    ),
                ],
            ),
            Printed("random_index", "Table 2. Alonso and Lamata's random index", "random-index.csv"),
            Input("hierarchy", "Figure 2. The hierarchy", "hierarchy.csv"),
            Input("scale", "Table 1. The grades", "scale.csv"),
        ],
        note="Items with the parent * are compared under every task. The paper's method, chang, can give an item a "
        "priority of exactly 0; buckley and eigen never do.",
    ),
    Sheet(
        "Questions",
        "The questionnaire for one expert",
        [
            Columns(
                "questions",
                "Every pair to be compared",
                {
                    "Group": TO_FILL_IN,
                    "Expert": TO_FILL_IN,
                    **{heading: f"out_pairs[{heading}]" for heading in ("Parent", "First", "Second")},
                    "Grade": TO_FILL_IN,
                },
                reported=False,
            )
        ],
        note="The button New questionnaire copies this to a sheet to fill in. Paste the answers under Judgements.",
    ),
    Sheet(
        "Judgements",
        "The experts' answers",
        [
            Input(
                "judgements",
                "Pairwise comparisons{example_judgements: (simulated)|}",
                "standin-judgements.csv",
                is_data=True,
                goes_with="hierarchy",
            )
        ],
        note="Grade 3 says that the first item is weakly more important, -3 that the second is. A blank is no answer.",
    ),
]

PRIORITY_SHEETS = [
    Sheet(
        "Goals",
        "The priorities of the goals",
        [
            GOALS_CHART,
            Result("goals", "Table 3. Goals", hierarchy("1"), "both", formats=PRIORITIES, quiet=True),
        ],
        needs=ANSWERED,
    ),
    Sheet(
        "Tasks",
        "The global priorities of the tasks",
        [
            Result(
                "tasks",
                "Table 3. Tasks",
                hierarchy("in_task_depth"),
                "both",
                quiet=True,
                formats=PRIORITIES,
                shades=[
                    Highlight('out_symbols[@]="+++"', "good"),
                    Highlight('out_symbols[@]="++"', "bold"),
                    Highlight('out_symbols[@]="0"', "muted"),
                ],
            )
        ],
        note="A task's global priority is its own times that of its goal. Those of the two highest classes are marked.",
        needs=ANSWERED,
    ),
    *map(agreement_sheet, ("goals", "tasks", "scenarios")),
    Sheet(
        "Classes",
        "Each group's classes of tasks",
        [
            Options("Options", [Option("breaks", "Classes start at", "0.05; 0.1; 0.15", assumed=True)]),
            Result(
                "symbols",
                "Table 5. Classes",
                'PRIORITY_CLASSES(out_tasks,in_breaks,"symbols")',
                "both",
                note="A plus for each limit that the priority reaches: {breaks:label}.",
            ),
        ],
        note="The paper's limits suit about 13 tasks; lower them if you have many more.",
    ),
    Sheet(
        "Plan",
        "The tasks by urgency",
        [
            Chart("Points from all groups", "bar", ["out_plan[Points]"], "Task", "Points"),
            Result(
                "plan",
                "Table 6. Urgency",
                "PRIORITY_CLASSES(out_tasks,in_breaks)",
                "rows",
                headings={"Count": "Groups giving it", "Zeros": "Groups giving 0", "Label": "Priority"},
                shades=[Highlight('RIGHT(@,4)="high"', columns=["Priority"])],
            ),
        ],
        note="Urgency is the most frequent class above 0; * marks a mean of classes that all differ.",
    ),
    Sheet(
        "Scenarios",
        "The scenario that each group would choose",
        [
            Chart("Scenarios by group", "bar", "out_scenarios", "Scenario", "Priority"),
            Columns(
                "choices",
                "The best scenario",
                {
                    "Group": "TRANSPOSE(out_scenarios[#headings])",
                    "Scenario": f"TRANSPOSE(INDEX(TABLE_COLUMNS({RANKED},2*{GROUP_NUMBERS}),2,0))",
                },
            ),
            Result("scenarios", "Table 7. Scenarios", hierarchy(DEEPEST), "both", formats=PRIORITIES, quiet=True),
        ],
        needs=ANSWERED,
        when=When(STARRED, "Off: no item of the hierarchy has the parent *."),
    ),
]

DETAIL_SHEETS = [
    Sheet(
        "Consistency",
        "Whether the answers are coherent",
        [
            Result(
                "experts",
                "Each expert's own answers",
                hierarchy(view="experts"),
                "rows",
                headings={"Worst CR": "Worst ratio", "Node": "Under", "Above 0.1": "Sets above 0.1"},
                formats={"Worst ratio": "0.000"},
                shades=[Highlight("N(@)>0.1", "bad", ["Worst ratio"])],
            ),
            Result(
                "consistency",
                "Consistency ratio of each group's pooled answers",
                hierarchy(view="consistency"),
                "both",
                headings={"Node": "Under"},
                formats=PRIORITIES,
                shades=[Highlight("N(@)>0.1", "bad")],
            ),
        ],
        note="A consistency ratio (CR) above 0.1 is marked. Pooling many people hides incoherent answers, so look at "
        "the experts too.",
        needs=ANSWERED,
    ),
    Sheet(
        "One matrix",
        "One group's comparisons under one parent, step by step",
        [
            Options(
                "Options",
                [
                    Option(
                        name,
                        name.title(),
                        example,
                        choices=choices,
                        blank_means=f"INDEX(in_judgements,2,{column})",
                        goes_with="judgements",
                    )
                    for name, example, choices, column in (
                        ("group", "Commune councillors", "out_goals[#headings]", 1),
                        ("parent", "Development", "out_consistency[#labels]", 3),
                    )
                ],
            ),
            Result("coherence", "Consistency", node("consistency"), formats={"n": "0", "*": DECIMAL_4}),
            Chart("Fuzzy shares", "scatter", "out_curves", "Share", "Membership", look="line", y_range=(0, 1)),
            Columns(
                "methods",
                "Local priorities by three methods",
                {
                    "Item": "out_by_chang[1]",
                    **{method.title(): f"out_by_{method}[2]" for method in METHODS},
                },
                formats=PRIORITIES,
            ),
            Result("pooled", "Pooled comparisons", node("matrix"), "rows", formats=PRIORITIES, quiet=True),
        ],
        workings=True,
        needs=ANSWERED,
    ),
    Sheet(
        "Extents",
        "The same comparisons as fuzzy shares",
        [
            Result("extents", "Fuzzy shares", node("extents"), "rows", formats=PRIORITIES),
            Result(
                "possibility",
                "Chang's possibility that the row is at least the column",
                node("possibility"),
                "both",
                formats=PRIORITIES,
            ),
        ],
        needs=ANSWERED,
        workings=True,
    ),
    Sheet(
        "All levels",
        "Global priorities at every depth",
        [Result("everything", "All items", hierarchy(), "both", formats={"Depth": "0", **PRIORITIES}, reported=False)],
        needs=ANSWERED,
    ),
    Sheet(
        "Workings",
        "The figures behind Summary, the questionnaire and One matrix",
        [
            *map(mean_of_groups, ("goals", "tasks", "scenarios")),
            Result("pairs", "Pairs to compare", "AHP_QUESTIONS(in_hierarchy)", "rows"),
            *(
                Result(f"by_{method}", f"Priorities by {method}", node(method=f'"{method}"'), "rows", quiet=True)
                for method in METHODS
            ),
            Result(
                "chosen",
                "Comparisons",
                "TABLE_ROWS(TABLE_ROWS(in_judgements,INDEX(in_judgements,1,1),in_group),"
                "INDEX(in_judgements,1,3),in_parent)",
                "rows",
                needs=ANSWERED,
                when=SIX_COLUMNS,
            ),
            Result("curves", "Membership", "FUZZY_CURVE(out_extents,20)", "both", formats=PRIORITIES),
        ],
    ),
]

STUDY = Study(
    title="Priorities for local development",
    field="decisions",
    question="Which goals, tasks and scenario does each group of experts put first, and how far do the groups agree?",
    citation='Aleksandra Łuczak, "Modelowanie rozwoju lokalnego z wykorzystaniem opinii wybranych grup ekspertów".',
    data="The hierarchy and the scale are the paper's. It does not print its comparisons, so those of 34 experts are "
    "simulated; the results resemble the paper's without matching them. The Paper sheet uses the printed priorities.",
    errata=[
        "Tables 5 and 6: the commune councillors' 0.041 for accommodation is class 0, not +. The task then has 4 "
        "points and two zeros, not 5 and one.",
    ],
    sheets=[*DATA, *PRIORITY_SHEETS, *DETAIL_SHEETS],
    paper=PAPER,
    checks=[
        Check(
            "Each group's task priorities add up to 1, so no branch ends above the tasks.",
            f"ABS(SUM({inner_cells('out_tasks')})-COLUMNS(out_tasks)+1)<0.000001",
            "The tasks' priorities do not add up to 1, since a branch ends above them. Lower the option task_depth.",
        ),
        Check(
            "Every group's comparisons of the goals are consistent.",
            "MAX(INDEX(out_consistency,2,2):INDEX(out_consistency,2,COLUMNS(out_consistency)))<=0.1",
            "A group's comparisons of the goals contradict each other (consistency ratio above 0.1). Ask it to revise "
            "them; the sheet One matrix names the least consistent pair.",
        ),
    ],
    buttons=[Button("New questionnaire", "new_sheet", "Questionnaire", "out_questions")],
    summary=SUMMARY,
    facts=FACTS,
    method="Experts compare the items under each parent of a hierarchy in pairs. Each grade is a triangular fuzzy "
    "number, and a group's answers are pooled by the geometric mean. Local priorities come from Chang's extent "
    "analysis, Buckley's geometric means or the principal eigenvector, and are multiplied down the hierarchy. Bray and "
    "Curtis's measure compares the groups, and the consistency ratio tells whether a set of answers is coherent.",
    synonyms=["analytic hierarchy process", "pairwise comparison", "expert survey", "MCDA", "strategia rozwoju"],
)
