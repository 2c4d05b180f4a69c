"""A workbook that shows whether the add-in works in this Excel."""

from quantsheet.templates.kit import (
    Button,
    Cells,
    Check,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    Study,
    Summary,
)

RETURNS = "{0.04;-0.02;0.06;-0.02}"
TESTS = {
    "A single value": f"ABS(OMEGA_RATIO({RETURNS})-2.5)<0.000000001",
    "A table that spills": "AND(ROWS(out_spill)=5,ABS(INDEX(out_spill,5,6)-156)<0.000000001)",
    "A real error value": "ISERROR(SORTINO({0.01;0.02}))*NOT(ISERROR(SORTINO({0.01;-0.02})))",
    "A date": "INDEX(out_dated,3,1)=DATE(2024,3,1)",
    "A costly function on an input": "ABS(INDEX(out_efficiency,2,2)-2/3)<0.000000001",
    "An omitted argument": f"ABS(SORTINO({RETURNS},,2)-1.5)<0.000000001",
}

STUDY = Study(
    title="Quantsheet self-check",
    field="none",
    question="Does the add-in work in this Excel? Press Test the button, then read the Self-check sheet.",
    citation="Quantsheet's own test; no paper stands behind it.",
    data="A few invented numbers whose results are known.",
    sheets=[
        Sheet(
            "Self-check",
            "Self-check",
            [
                Cells(
                    "tests",
                    "Results",
                    [
                        ["Test", "Result"],
                        *([name, f'=IFERROR(IF({test},"PASS","FAIL"),"FAIL")'] for name, test in TESTS.items()),
                        ["A button", '=IF(in_presses>0,"PASS","FAIL")'],
                    ],
                    shades=[Highlight('@="PASS"'), Highlight('@="FAIL"', "bad")],
                    note="The stored results come from quantsheet new, not from Excel, and the button's test fails "
                    "until it is pressed. Pressing it recalculates them all.",
                ),
                Options("Button", [Option("presses", "Times pressed", 0)]),
                Result("spill", "A table", 'CHAINLADDER({100,150,180;200,300,"";120,"",""},"cumulative")'),
                Cells(
                    "prices",
                    "Dated prices",
                    [["Date", "Price"], ["=DATE(2024,1,31)", 100], ["=DATE(2024,2,1)", 110], ["=DATE(2024,3,1)", 99]],
                ),
                Result("dated", "Their returns", "PRICE_RETURNS(out_prices)"),
            ],
        ),
        Sheet(
            "Units",
            "An input table",
            [
                Input("units", "Three units", "units.csv"),
                Result(
                    "efficiency",
                    "Their efficiency",
                    'DEA(TABLE_COLUMNS(in_units,"Staff"),TABLE_COLUMNS(in_units,"Cases"))',
                ),
            ],
        ),
    ],
    checks=[
        Check(
            "The formulas pass.", f'COUNTIF(out_tests,"PASS")>={len(TESTS)}', "A formula fails; run quantsheet doctor."
        )
    ],
    facts={"passed": 'COUNTIF(out_tests,"PASS")', "failed": 'COUNTIF(out_tests,"FAIL")'},
    summary=Summary(
        [
            "Of the tests on the sheet Self-check, {passed} pass and {failed} fail.",
            "Press the button on that sheet to test the buttons too.",
        ]
    ),
    buttons=[Button("Test the button", "add", "presses", 1)],
)
