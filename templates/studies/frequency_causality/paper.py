"""The few figures that the paper prints, and its findings."""

from quantsheet.templates.kit import (
    Columns,
    Comparison,
    Paper,
    Printed,
    Text,
)

PAPER = Paper(
    [
        Comparison("Footnote 2. Frequencies as periods", "frequency-to-period.csv", "out_periods"),
        Printed("orders", "Orders that the criteria chose", "lag-orders.csv"),
        Text(
            "What the paper found",
            [
                "German wheat prices lead Polish ones in cycles longer than about three months. Polish prices lead "
                "German ones only at frequencies above 2.5, which are cycles of under three weeks.",
                "In the copy that was used, both rows of the restriction in formula (10) read as cosines. The second "
                "is taken as sines here, as formula (8) requires.",
            ],
        ),
    ],
    workings=[
        Printed("frequencies", "Footnote 2 as printed", "frequency-to-period.csv"),
        Columns(
            "periods",
            "Periods",
            {"Frequency": "paper_frequencies[1]", "Period in weeks": "2*PI()/paper_frequencies[1]"},
            "fixed",
        ),
    ],
    note="The paper prints neither its prices nor a table of results, so little of it can be recomputed.",
)
