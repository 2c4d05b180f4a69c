"""The printed Tables 3 to 8 against the distributions that Table 1 and the printed VaRs imply."""

from collections.abc import Sequence

from quantsheet.templates.kit import Columns, Comparison, Figure, Figures, Paper, Printed, Result
from quantsheet.templates.kit.paper_blocks import Verdict

TABLES = {
    3: ("lower", "var", "Value at risk"),
    4: ("lower", "es", "Expected shortfall"),
    5: ("lower", "ms", "Median shortfall"),
    6: ("upper", "var", "Value at risk"),
    7: ("upper", "es", "Expected shortfall"),
    8: ("upper", "ms", "Median shortfall"),
}

_METALS = "Gold Silver Palladium Platinum Copper Lead Aluminium Nickel Tin Zinc".split()
_DIFFERING = {3: ["Platinum", "Lead", "Tin", "Zinc"], 6: ["Tin"]}
_FIVE_DECIMALS = {"*": "0.00000"}
_ROUNDED_PARAMETERS = 0.00002


def _but(metals: Sequence[str]) -> list[str]:
    return [metal for metal in _METALS if metal not in metals]


def _compared(number: int, law: str, verdict: Verdict, rows: Sequence[str] = (), note: str = "") -> Comparison:
    side, _, measure = TABLES[number]
    return Comparison(
        f"Table {number}. {measure}, {side} tail, {law.lower()} distribution",
        f"table-{number}.csv",
        {law: f"{'-' * (side == 'lower')}out_{law.lower()}_{side}[{measure}]"},
        verdict,
        rows=rows,
        tolerance=_ROUNDED_PARAMETERS,
        note=note,
    )


def _nearest(number: int) -> str:
    normal, stable, gpd = (
        f"ABS(paper_printed_{number}[{law}]-paper_printed_{number}[Empirical])" for law in ("Normal", "Stable", "GPD")
    )
    return f'IF(({normal}<={stable})*({normal}<={gpd}),"normal",IF({stable}<={gpd},"stable","gpd"))'


PAPER = Paper(
    [
        *(
            comparison
            for number, metals in _DIFFERING.items()
            for comparison in (
                _compared(number, "Stable", "matches", _but(metals), "Within the rounding of Table 1's parameters."),
                _compared(number, "Stable", "differs", metals, "Table 1's parameters do not give these."),
            )
        ),
        *(_compared(number, "Normal", "erratum") for number in (4, 5, 7, 8)),
        _compared(4, "Stable", "differs", note="The paper gives no method; a tail cut short would explain this."),
        *(_compared(number, "Stable", "differs") for number in (5, 7)),
        _compared(8, "Stable", "differs", _but(["Palladium"])),
        Figures(
            "Single entries",
            [
                Figure("Table 3, platinum, GPD", "-0.03783", "paper_printed_3[Platinum, Empirical]", "erratum"),
                Figure(
                    "Table 8, palladium, stable", "0.41250", "out_stable_upper[Palladium, Median shortfall]", "erratum"
                ),
            ],
            note="Platinum's GPD VaR is set against its empirical VaR, which it should nearly equal.",
        ),
        Figures(
            "Rows whose star is on the nearest printed value",
            [
                Figure(
                    f"Table {number}",
                    "10",
                    f"SUMPRODUCT(1*(out_nearest[Table {number}]=paper_printed_{number}[Starred]))",
                    "differs" if number in (4, 5) else "matches",
                )
                for number in TABLES
            ],
        ),
    ],
    workings=[
        Printed("stable", "Table 1 as printed", "table-1.csv", formats=_FIVE_DECIMALS),
        Printed(
            "shapes",
            "Table 2 as printed",
            "table-2.csv",
            formats={"*": "0.0000"},
            note="Its prices and thresholds are not printed.",
        ),
        *(
            Printed(f"printed_{number}", f"Table {number} as printed", f"table-{number}.csv", formats=_FIVE_DECIMALS)
            for number in TABLES
        ),
        Columns(
            "normal",
            "The normal distributions that have the printed VaRs",
            {
                "Metal": "paper_printed_3[#labels]",
                "Mean": "(paper_printed_3[Normal]+paper_printed_6[Normal])/2",
                "Standard deviation": "(paper_printed_6[Normal]-paper_printed_3[Normal])/(2*NORM.S.INV(0.95))",
            },
            "fixed",
            formats=_FIVE_DECIMALS,
        ),
        *(
            Result(
                f"{law}_{side}",
                f"The {law} distributions' {side} tails",
                f'TAIL_RISK_DIST("{law}",{parameters},0.95,"{side}")',
                formats=_FIVE_DECIMALS,
            )
            for law, parameters in (("stable", "paper_stable"), ("normal", "out_normal"))
            for side in ("lower", "upper")
        ),
        Columns(
            "nearest",
            "The printed value nearest the empirical one",
            {"Metal": "paper_printed_3[#labels]", **{f"Table {number}": _nearest(number) for number in TABLES}},
            "fixed",
        ),
    ],
    note="Signed as in the paper, with falls negative, and from its own parameters, so your data do not change them.",
)
