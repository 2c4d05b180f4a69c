from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    Cells,
    Chart,
    Check,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
)
from quantsheet.templates.studies.liability_annuities import family
from quantsheet.templates.studies.liability_annuities.paper import PAPER
from quantsheet.templates.studies.liability_annuities.summary import FACTS, SUMMARY

TABLE_NAMES = "in_life_tables[#headings]"
WOMEN_FIRST = 'OR(ISNUMBER(SEARCH({"wom","fem","kob"},INDEX(in_life_tables,1,2))))'
LIFE_TABLE = {"Width": "General", "[qp]x": "0.00000", "ex": DECIMAL_2, "*": AMOUNT}
EXAMPLES = {1: (1132, 540), 2: (1317, 864)}
IN_WORDS = {
    "PV level": "Value, not indexed",
    "PV indexed": "Value, indexed",
    "PV of last level payment": "Last payment in today's money, not indexed",
    "PV of last indexed payment": "Last payment in today's money, indexed",
}
SHORTFALL = {"Years": DECIMAL_2, "Indexed over level": DECIMAL_4, "*": AMOUNT}
LIMITS = {"doctor": 75_000, "hospital": 100_000}


def chosen_table(sex: str) -> Result:
    ages = "INDEX(in_life_tables,1,1)"
    formula = f'TABLE_COLUMNS(in_life_tables,IF({ages}="","",{ages}&";")&in_{sex})'
    return Result(f"{sex}_chosen", f"The table chosen for {sex}", formula, "rows", formats={"*": "0.00000"})


def certain(n: str = "in_n", growth: str = "0", step: str = "0") -> str:
    return f"=ANNUITY_CERTAIN(in_payment,in_model_rate,{n},{growth},1,in_timing,{step})"


def for_life(n: str = "in_n", growth: str = "0") -> str:
    terms = f"in_payment,{n},{growth},1,in_timing,0,in_index_from"
    return f"=LIFE_ANNUITY(out_women_chosen,in_age,in_model_rate,{terms})"


def shortfall(number: int, show: str) -> str:
    terms = f"in_award_{number},in_inflation,in_months_{number},in_wage_growth"
    return f'ANNUITY_SHORTFALL({terms},12,in_timing,"{show}")'


def injury(label: str, sex: str, rate: str, growth: str) -> list[str]:
    terms = f'12*in_monthly,"",{growth},1,in_timing,0,in_index_from'
    return [
        label,
        f"=LIFE_ANNUITY(out_{sex}_chosen,in_victim_age,{rate},{terms})",
        *(f"=MIN(1,in_{holder}_limit/out_injury[@, Lump sum])" for holder in LIMITS),
    ]


def per_table(value: str) -> str:
    return f'IF(TRANSPOSE({TABLE_NAMES})="","",{value})'


LIFE_TABLES = [
    Sheet(
        "Life tables",
        "Mortality, interest and indexation",
        [
            Options(
                "Options",
                [
                    Option("rate", "Interest a year", 0.03, format=PERCENT, assumed=True),
                    Option("growth", "Indexation a year", 0.018, format=PERCENT, assumed=True),
                    Option("timing", "Paid at a period's", "start", choices=("start", "middle", "end")),
                    Option(
                        "index_from", "Indexed from payment", 1, choices=(0, 1), note="0 is usual; the paper has 1."
                    ),
                    *(
                        Option(
                            sex,
                            f"{sex.capitalize()}'s table",
                            f"PL {sex}",
                            choices=TABLE_NAMES,
                            blank_means=f"INDEX(in_life_tables,1,MIN({place},COLUMNS(in_life_tables)))",
                            goes_with="life_tables",
                        )
                        for sex, place in (("men", f"2+{WOMEN_FIRST}"), ("women", f"3-{WOMEN_FIRST}"))
                    ),
                ],
            ),
            Cells(
                "in_use",
                "Tables in use",
                [["Sex", "Table"], ["Men", "=in_men"], ["Women", "=in_women"]],
                reported=False,
            ),
            Input(
                "life_tables",
                "Probability of dying within a year",
                "standin-life-table-poland-2012.csv",
                "both",
                formats={"*": "0.00000"},
                note="Age, then a column per sex and country.",
            ),
        ],
        note='{example_life_tables:The example is from Statistics Poland, "Trwanie życia w 2012 r.". |}With indexation '
        "from payment 1, the first payment of a life annuity is the stated amount less one year's indexation.",
    ),
    Sheet(
        "Full tables",
        "Survivors and life expectancy",
        [
            Result(
                sex,
                sex.capitalize(),
                f"LIFE_TABLE(out_{sex}_chosen)",
                "rows",
                formats=LIFE_TABLE,
                quiet=True,
                reported=False,
            )
            for sex in ("men", "women")
        ],
    ),
]

MODELS = Sheet(
    "Models",
    "Eight annuities side by side",
    [
        Options(
            "Terms",
            [
                Option("payment", "Yearly payment", 24_000, format=AMOUNT),
                Option("model_rate", "Interest of the eight annuities", 0.03, format=PERCENT),
                Option("n", "Number of payments", 25),
                Option("step", "Yearly step", 500, format=AMOUNT),
                Option("model_growth", "Their indexation", 0.02, format=PERCENT),
                Option("age", "Their recipient's age", 37, note="on the women's table"),
            ],
        ),
        Cells(
            "models",
            "Present value of each annuity",
            [
                ["Annuity", "Present value"],
                ["1. Certain, level", certain()],
                ["2. Perpetual", certain(n='""')],
                ["3. Certain, with steps", certain(step="in_step")],
                ["4. Certain, indexed", certain(growth="in_model_growth")],
                ["5. Temporary life, level", for_life()],
                ["6. Temporary life, indexed", for_life(growth="in_model_growth")],
                ["7. Whole life, level", for_life(n='""')],
                ["8. Whole life, indexed", for_life('""', "in_model_growth")],
            ],
            formats={"Present value": AMOUNT},
        ),
        Chart("Present values", "bar", "out_models", "Annuity", "Present value"),
    ],
    note="{payment:,.0f} a year at {model_rate:.2%} interest, for {n} years unless perpetual or for life; steps of "
    "{step:,.0f}, indexation of {model_growth:.2%}, and a woman aged {age}.",
)

INDEXATION = Sheet(
    "Indexation",
    "What the victim loses if the award is not indexed",
    [
        Options(
            "Terms",
            [
                Option("wage_growth", "Wage growth a month", 0.00373, format="0.000%"),
                Option("inflation", "Inflation a year", 0.025, format=PERCENT),
                *(
                    option
                    for number, (award, months) in EXAMPLES.items()
                    for option in (
                        Option(f"award_{number}", f"Award {number}, a month", award, format=AMOUNT),
                        Option(f"months_{number}", f"Award {number}, months", months),
                    )
                ),
            ],
        ),
        *(
            block
            for number in EXAMPLES
            for block in (
                Result(
                    f"shortfall_{number}",
                    f"Award {number}: {{award_{number}:,.0f}} a month for {{months_{number}:,.0f}} months",
                    shortfall(number, "summary"),
                    headings=IN_WORDS,
                    formats=SHORTFALL,
                ),
                Chart(
                    f"Figure {number}. Cumulative shortfall of award {number}",
                    "scatter",
                    [Series(f"out_schedule_{number}[Cumulative shortfall]", f"out_schedule_{number}[Years]")],
                    "Years since the award",
                    "In today's money",
                    look="line",
                ),
            )
        ),
        *(
            Result(
                f"schedule_{number}",
                f"Award {number} by month",
                shortfall(number, "schedule"),
                "rows",
                formats=SHORTFALL,
                reported=False,
            )
            for number in EXAMPLES
        ),
    ],
    note="Both annuities run for the victim's life expectancy, with no mortality, and are discounted at inflation. "
    "{example:The examples, in PLN, are a woman of 37 and a newborn.|}",
)

BIRTH_INJURY = Sheet(
    "Birth injury",
    "A lifelong annuity against the policy limits",
    [
        Options(
            "Terms",
            [
                Option("victim_age", "Victim's age", 0),
                Option("monthly", "Monthly benefit", 680, format=AMOUNT, note="paid once a year"),
                *(
                    Option(f"{holder}_limit", f"The {holder}'s limit", limit, format=AMOUNT)
                    for holder, limit in LIMITS.items()
                ),
                Option("other_rate", "Other interest", 0.028, format=PERCENT, note="as the paper's text states"),
                Option("other_growth", "Other indexation", 0.033, format=PERCENT, note="as the paper's text states"),
            ],
        ),
        Cells(
            "injury",
            "The lump sum, and the share that each limit covers",
            [
                ["Annuity", "Lump sum", *(f"Cover, {holder}" for holder in LIMITS)],
                *(
                    injury(f"{victim}: {kind}{suffix}", sex, f"in_{prefix}rate", growth)
                    for suffix, prefix in (("", ""), (" at the other rates", "other_"))
                    for victim, sex in (("Male", "men"), ("Female", "women"))
                    for kind, growth in (("level", "0"), ("indexed", f"in_{prefix}growth"))
                ),
            ],
            formats={"Lump sum": AMOUNT, "Cover*": PERCENT},
            note="The other rates are {other_rate:.1%} interest and {other_growth:.1%} indexation.",
        ),
        Chart("Lump sums and limits", "column", "out_by_table", "Life table", "Present value", reported=False),
        Columns(
            "by_table",
            "Tables 1 and 2. Under each life table",
            {
                "Life table": "out_victims[Victim]",
                "Indexed": f'TABLE_VALUES({family.claim("out_victims")},"PV")',
                "Level": f'TABLE_VALUES({family.claim("out_victims", growth="0")},"PV")',
                **{f"The {holder}'s limit": per_table(f"in_{holder}_limit") for holder in LIMITS},
            },
            formats={"*": AMOUNT},
        ),
        Columns(
            "victims",
            "The annuities behind them",
            {
                "Victim": f"TRANSPOSE({TABLE_NAMES})",
                "Age": per_table("in_victim_age"),
                "Life table": f"TRANSPOSE({TABLE_NAMES})",
                "Payment": per_table("12*in_monthly"),
            },
            formats={"Payment": AMOUNT},
            reported=False,
        ),
    ],
    note="{monthly:,.0f}{example: EUR|} a month from age {victim_age}, at {rate:.1%} interest and {growth:.1%} "
    "indexation.",
)

STUDY = Study(
    title="Annuities paid under liability insurance",
    field="life",
    question="What lump sum is a personal-injury annuity worth, what does the victim lose without indexation, and does "
    "the policy limit cover the claim?",
    citation='Anna Jędrzychowska, "Świadczenia rentowe wypłacane z tytułu ubezpieczeń odpowiedzialności cywilnej".',
    data="The four examples are the paper's, with the rates and terms that give its printed results: 3.0% interest, "
    "1.8% indexation and, for the family, 15, 22 and 19 payments. It prints no life table, so Poland's for 2012 "
    "(Statistics Poland) stands in for every country. The terms on the Models sheet are invented.",
    errata=[
        "Example 3: the text states 2.8% interest and 3.3% indexation, but its results follow from 3.0% and 1.8%.",
        "Tables 3 and 4: the results follow from indexation of 1.8%, not the stated 2.8%.",
        "Tables 3 and 4: the labels of the rows DE and LT are swapped.",
        "Table 2: the values for a boy and a girl in Ukraine are swapped.",
        "Formulas 2 to 4 are said to be in advance, but 2 and 4 are in arrears and 3 mixes the two.",
    ],
    sheets=[
        *LIFE_TABLES,
        MODELS,
        INDEXATION,
        BIRTH_INJURY,
        family.OWN_CASE,
        family.COUNTRIES,
        family.TABLES,
        family.WORKINGS,
        Sheet("Tables in use", "The life tables in use", [chosen_table("men"), chosen_table("women")], workings=True),
    ],
    paper=PAPER,
    checks=[
        Check(
            "Both life tables run to an age that at most 5% reach; an earlier close undervalues annuities for life.",
            "MAX(MIN(out_men[5]),MIN(out_women[5]))<=0.05*INDEX(out_men,2,5)",
            "A life table ends while over 5% are alive, so annuities for life are undervalued. Extend the input "
            "life_tables to older ages.",
        ),
        Check(
            "The dependants' shares add up to no more than the whole benefit.",
            "SUM(INDEX(in_claimants,0,MIN(4,COLUMNS(in_claimants))))<=1.000001",
            "The dependants' shares add up to more than 100%. Give them as fractions in the input claimants.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    unit="",
    method="A lump sum is the expected present value of the annuity: each payment is indexed, discounted, and weighted "
    "by the chance in the life table that its recipient is alive. Dependants share the deceased's net wage less own "
    "consumption. The loss from not indexing an award is the difference between an annuity that follows wages and a "
    "level one, both certain and discounted at inflation.",
    synonyms=["personal injury", "periodical payments", "capitalisation", "loss of dependency", "renta", "OC"],
)
