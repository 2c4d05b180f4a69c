"""The paper prints no comparisons, so Tables 4 to 6 are recomputed from its priorities in Tables 3 and 7."""

from quantsheet.templates.kit import Comparison, Highlight, Paper, Printed, Result

_LEVELS = {"goals": "table-3-goals.csv", "tasks": "table-3-tasks.csv", "scenarios": "table-7.csv"}
_SIMILARITIES = {"goals": "table-4-goals.csv", "tasks": "table-4-tasks.csv", "scenarios": "table-4-scenarios.csv"}
_COUNTS = {"Points": "Points", "Urgency count": "Count", "Zero count": "Zeros"}

PAPER = Paper(
    [
        *(
            Comparison(f"Table 4. Similarity of the {level}", _SIMILARITIES[level], f"out_similar_{level}")
            for level in ("goals", "tasks")
        ),
        Comparison(
            "Table 4. Similarity of the scenarios",
            _SIMILARITIES["scenarios"],
            "out_similar_scenarios",
            tolerance=0.001,
            note="Within 0.001, since one column of Table 7 adds up to 0.999.",
        ),
        Printed(
            "table_5", "Table 5 as printed", "table-5.csv", note="Blank cells are illegible in the copy that was used."
        ),
        Result(
            "printed_symbols",
            "Table 5 recomputed",
            'PRIORITY_CLASSES(paper_tasks,"show=symbols")',
            shades=[Highlight('AND(paper_table_5[@]<>"",paper_table_5[@]&""<>@)', "bad")],
            note="Erratum: 0.041 for accommodation is below 0.05.",
        ),
        Comparison(
            "Table 6. Points and counts",
            "table-6.csv",
            {printed: f"out_printed_classes[{heading}]" for printed, heading in _COUNTS.items()},
            "erratum",
            note="Accommodation inherits the slip of Table 5.",
        ),
        Printed("table_6", "Table 6 as printed", "table-6.csv"),
        Result(
            "printed_classes",
            "Table 6 recomputed",
            "PRIORITY_CLASSES(paper_tasks)",
            note="The paper gives no rule for the labels; this one yields all thirteen. The printed +* of the "
            "last task may be a fault of the copy.",
        ),
    ],
    workings=[
        *(Printed(level, f"Printed priorities of the {level}", file) for level, file in _LEVELS.items()),
        *(
            Result(f"similar_{level}", f"Similarity of the {level}", f"STRUCTURE_SIMILARITY(paper_{level})")
            for level in _LEVELS
        ),
    ],
    note="The paper does not print its comparisons. These figures rest on its printed priorities, so your data do not "
    "change them.",
)
