"""The paper's example, from its table of cash flows to the end of its dialogue."""

from quantsheet.templates.kit import AMOUNT, DECIMAL_4, Comparison, Figure, Figures, Paper, Printed, Result

CRITERIA = {"*NPV": AMOUNT, "*Service": DECIMAL_4, "*Utilization": DECIMAL_4}

_PROBLEM = "out_paper_moves,paper_criteria"

PAPER = Paper(
    [
        Comparison(
            "Table 2. Service",
            "table-2.csv",
            "out_paper_service",
            note="Tables 2 and 3 label their rows 1000 to 5000; the values are those of the capacities shown here.",
        ),
        Comparison("Table 3. Utilization", "table-3.csv", "out_paper_utilization"),
        Comparison("Table 4. The first proposal", "table-4.csv", "out_paper_start"),
        Comparison("Table 5. The final proposal", "table-5.csv", "out_paper_end"),
        Comparison("The plans d1 to d7 in the text", "plans-text.csv", "out_paper_efficient", by_position=True),
        Figures(
            "Figures in the text",
            [
                Figure("Capacity of d1 in stage 4", "800", "out_paper_first_plan[4, State]", "erratum"),
                Figure("NPV level of the second round", "17700", "paper_aspirations[2, NPV]", "erratum"),
                Figure("New plans from 17000 to 17700", "5", "SUMPRODUCT(--(out_paper_plans[NPV]<17700))", "erratum"),
            ],
            note="Table 5 needs the level 17000, since no plan meets the first round's levels.",
        ),
    ],
    workings=[
        Printed("cashflows", "Table 1 as printed", "cash-flows.csv"),
        Printed("demand", "Demand as printed", "demand.csv"),
        Printed("criteria", "The paper's criteria", "criteria.csv"),
        Printed("aspirations", "The paper's two rounds", "aspirations.csv"),
        *(
            Result(f"paper_{view}", view.title(), f'CAPACITY_STAGES(paper_cashflows,paper_demand,"{view}")')
            for view in ("service", "utilization", "moves")
        ),
        *(
            Result(f"paper_{name}", title, formula, formats=CRITERIA)
            for name, title, formula in (
                ("start", "Before the first round", f"PROPOSE_PLAN({_PROBLEM})"),
                ("first_plan", "The moves of d1", f'PROPOSE_PLAN({_PROBLEM},"show=plan")'),
                ("end", "After the second round", f"PROPOSE_PLAN({_PROBLEM},paper_aspirations)"),
                ("plans", "Plans from 17000", f'BEST_PLANS({_PROBLEM},"floor=17000")'),
                ("efficient", "Efficient plans", f'BEST_PLANS({_PROBLEM},"show=efficient")'),
            )
        ),
    ],
)
