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

MONEY = {"*": DECIMAL_2}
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


def _claimants(role: str) -> Columns:
    person, benefit, table = ROLES[role]
    columns = {
        "Country": "in_benefits[1]",
        "Age": f"in_{person}_age+0*in_benefits[2]",
        "Life table": f"in_benefits[{table}]",
        "Payment": f"in_benefits[{benefit}]",
        "Payments": f"in_{person}_payments+0*in_benefits[2]",
    }
    return Columns(role, role.replace("_", " ").capitalize(), columns, formats={"Payment": DECIMAL_2})


def _totals(number: int, title: str, growth: str) -> Columns:
    def family(first: str, second: str) -> str:
        roles = ("widow", f"{first}_1", f"{second}_2")
        return "+".join(f'TABLE_VALUES({claim(f"out_{role}", growth=growth)},"PV")' for role in roles)

    sums = {f"{first.capitalize()} and {second}": family(first, second) for first in CHILDREN for second in CHILDREN}
    return Columns(f"table_{number}", f"Table {number}. {title}", {"Country": "in_benefits[1]", **sums}, formats=MONEY)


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
                ["Lump sum", "=out_claim[Total, PV]"],
                ["Share covered", "=IF(in_limit>=out_claim[Total, PV],1,in_limit/out_claim[Total, PV])"],
                ["Uncovered", "=MAX(0,out_claim[Total, PV]-in_limit)"],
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
            formats={"Factor": DECIMAL_4, "P*": DECIMAL_2},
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
        ),
    ],
    note="The example is the paper's Polish family with two sons, in EUR. Interest and indexation are on the Life "
    "tables sheet.",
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
    note="The benefits, in EUR, are as printed, where the labels DE and LT appear to be swapped. The paper does not "
    "print its national life tables, so every country uses Poland's here.",
)

TABLES = Sheet(
    "Tables 3-4",
    "The family's lump sum by country",
    [
        Chart("Lump sum with two sons", "column", "out_two_sons", "Country", "Present value"),
        _totals(3, "Indexed", "in_growth"),
        _totals(4, "Level", "0"),
        Columns(
            "two_sons",
            "With two sons",
            {"Country": "in_benefits[1]", "Level": "out_table_4[Son and son]", "Indexed": "out_table_3[Son and son]"},
            formats={"*": AMOUNT},
        ),
    ],
    note="The first word of a heading is child 1.",
    needs=["benefits"],
)

WORKINGS = Sheet("Workings", "The claimants behind Tables 3 and 4", list(map(_claimants, ROLES)), needs=["benefits"])
