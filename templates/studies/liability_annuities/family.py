"""Example 4: the annuities of a widow and two children."""

from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    Cells,
    Chart,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Sheet,
)
from quantsheet.templates.kit.phrases import below_heading

MONEY = {"*": DECIMAL_2}
GROWTH = {"indexed": "in_growth", "level": "0"}
CHILDREN = {"son": 5, "daughter": 6}  # the column of the benefits that names their life table
# Per role: whose age and term it has, and the columns of its benefit and its life table.
ROLES = {
    "widow": ("widow", 2, 6),
    **{
        f"{child}_{number}": (f"child_{number}", 2 + number, table)
        for number in (1, 2)
        for child, table in CHILDREN.items()
    },
}


def claim(claimants: str, rate: str = "in_rate", growth: str = "in_growth", limit: str = '""') -> str:
    return f"ANNUITY_CLAIM({claimants},in_life_tables,{rate},{growth},{limit},in_timing,in_index_from)"


def _benefits(column: int) -> str:
    return below_heading("in_benefits", column)


def _claimants(role: str) -> list[Columns | Result]:
    """The annuitant of this role in each country, and the value of the annuity with and without indexation."""
    person, benefit, table = ROLES[role]
    title = role.replace("_", " ").capitalize()
    columns = {
        "Country": _benefits(1),
        "Age": f"in_{person}_age+0*{_benefits(2)}",
        "Life table": _benefits(table),
        "Payment": _benefits(benefit),
        "Payments": f"in_{person}_payments+0*{_benefits(2)}",
    }
    values = [
        Result(f"{role}_{kind}", f"{title}, {kind}", claim(f"out_{role}", growth=growth), "rows", quiet=True)
        for kind, growth in GROWTH.items()
    ]
    return [Columns(role, title, columns, formats={"Payment": DECIMAL_2}), *values]


def _totals(number: int, kind: str) -> Columns:
    def family(first: str, second: str) -> str:
        return "+".join(f"out_{role}_{kind}[PV]" for role in ("widow", f"{first}_1", f"{second}_2"))

    sums = {f"{first.capitalize()} and {second}": family(first, second) for first in CHILDREN for second in CHILDREN}
    title = f"Table {number}. The lump sum for a widow and two children, {kind}"
    return Columns(f"table_{number}", title, {"Country": _benefits(1), **sums}, formats=MONEY)


OWN_CASE = Sheet(
    "Family",
    "The claim of a breadwinner's dependants",
    [
        Options(
            "The case",
            [
                Option("wage", "Net annual wage", 5922, format=AMOUNT),
                Option("consumption", "Own consumption", 0.1, format=PERCENT),
                Option("limit", "Policy limit", 75_000, format=AMOUNT),
            ],
        ),
        Cells(
            "lump_sum",
            "The claim",
            [
                ["Measure", "Value"],
                ["Lump sum", "=out_claim[Total, Lump sum]"],
                ["Share covered", "=IF(in_limit>=out_claim[Total, Lump sum],1,in_limit/out_claim[Total, Lump sum])"],
                ["Uncovered", "=MAX(0,out_claim[Total, Lump sum]-in_limit)"],
            ],
            formats={"Share*": PERCENT, "*": DECIMAL_2},
        ),
        Input(
            "claimants",
            "Dependants",
            "claimants.csv",
            goes_with="life_tables",
            formats={"Share": PERCENT},
            note="Name, age, life table, share of the benefit, and yearly payments (blank: for life).",
        ),
        Result(
            "claim",
            "Value of each annuity",
            claim("out_awards"),
            "rows",
            headings={"n": "Payments", "Payment": "Yearly payment", "Factor": "Value of 1 a year", "PV": "Lump sum"},
            formats={"Value*": DECIMAL_4, "Yearly*": DECIMAL_2, "Lump*": DECIMAL_2},
        ),
        Columns(
            "awards",
            "Yearly benefits",
            {
                "Claimant": "in_claimants[1]",
                "Age": "in_claimants[2]",
                "Life table": "in_claimants[3]",
                "Payment": "in_claimants[4]*in_wage*(1-in_consumption)",
                "Payments": "in_claimants[5]",
            },
            formats={"Payment": DECIMAL_2},
            reported=False,
        ),
    ],
    note="{example_claimants:The example is the paper's Polish family with two sons, in EUR. |}The dependants share "
    "the net wage less the deceased's own consumption.",
    needs=["claimants"],
)

COUNTRIES = Sheet(
    "Benefits",
    "The same family in several countries",
    [
        Options(
            "The family",
            [
                option
                for person, age, payments in (("widow", 30, 15), ("child_1", 4, 22), ("child_2", 7, 19))
                for label in [person.replace("_", " ").capitalize()]
                for option in (
                    Option(f"{person}_age", f"{label}, age", age),
                    Option(f"{person}_payments", f"{label}, yearly payments", payments),
                )
            ],
        ),
        Input("benefits", "Yearly benefits and life tables", "benefits.csv", goes_with="life_tables", formats=MONEY),
    ],
    note="{example_benefits:The example's benefits, in EUR, are as printed, where the labels DE and LT appear to be "
    "swapped. The paper does not print its national life tables, so every country uses Poland's here.|}",
)

TABLES = Sheet(
    "Tables 3-4",
    "The family's lump sum by country",
    [
        Chart("Lump sum with two sons", "column", "out_two_sons", "Country", "Present value"),
        _totals(3, "indexed"),
        _totals(4, "level"),
        Columns(
            "two_sons",
            "With two sons",
            {"Country": _benefits(1), "Level": "out_table_4[Son and son]", "Indexed": "out_table_3[Son and son]"},
            formats={"*": AMOUNT},
            reported=False,
        ),
    ],
    note="The first word of a heading is child 1.",
    needs=["benefits"],
)

WORKINGS = Sheet(
    "Workings",
    "The claimants behind Tables 3 and 4",
    [block for role in ROLES for block in _claimants(role)],
    needs=["benefits"],
)
