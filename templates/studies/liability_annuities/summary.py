"""What each of the three claims is worth, and whether its limit covers it."""

from quantsheet.templates.kit import AMOUNT, Chart, KeyFigure, Sentence, Summary

FACTS = {
    "dependants": "ROWS(out_awards)-1",
    "family": "out_lump_sum[Lump sum, Value]",
    "covered": "out_lump_sum[Share covered, Value]",
    "uncovered": "out_lump_sum[Uncovered, Value]",
    "male": "out_injury[Male: indexed, Lump sum]",
    "female": "out_injury[Female: indexed, Lump sum]",
    "dearer": "MAX(fact_male,fact_female)",
    "higher_limit": "MAX(in_doctor_limit,in_hospital_limit)",
    "injury_covered": "MIN(1,fact_higher_limit/fact_dearer)",
    "shortfall": "out_shortfall_1[Shortfall, Value]",
    "shortfall_share": "1-1/out_shortfall_1[Indexed over level, Value]",
    "men_table": "out_in_use[Men, Table]",
    "women_table": "out_in_use[Women, Table]",
}

_FAMILY = "The annuities of {dependants:# dependant} are worth {family:,.0f}{example: EUR|}"
_INJURY = (
    "An indexed annuity of {monthly:,.0f}{example: EUR|} a month for life from age {victim_age} is worth {male:,.0f} "
    "for a male and {female:,.0f} for a female"
)
_AWARD = "an award of {award_1:,.0f}{example: PLN|} a month for {months_1:,.0f} months"


def _still_the_examples(case: str, sheet: str, kept: str) -> Sentence:
    return Sentence(f"{case} the example's; set your own on the sheet {sheet}.", f"AND(NOT(fact_example),{kept})")


SUMMARY = Summary(
    answer=[
        Sentence(
            f"{_FAMILY}; the limit of {{limit:,.0f}} covers {{covered:.1%}} and leaves {{uncovered:,.0f}} unpaid.",
            "fact_uncovered>0",
            f"{_FAMILY}, which the limit of {{limit:,.0f}} covers in full.",
        ),
        Sentence(
            f"{_INJURY}; the higher limit, {{higher_limit:,.0f}}, covers {{injury_covered:.1%}} of the dearer one.",
            "fact_injury_covered<1",
            f"{_INJURY}; the higher limit, {{higher_limit:,.0f}}, covers either.",
        ),
        Sentence(
            f"Left unindexed, {_AWARD} loses {{shortfall:,.0f}} in today's money, or {{shortfall_share:.0%}} of its "
            "value if it followed wages.",
            "fact_shortfall>0",
            f"Wages do not grow, so {_AWARD} loses nothing by not following them.",
        ),
    ],
    figures=[
        KeyFigure("Injury annuity, male", "male", AMOUNT, "indexed, from age {victim_age}"),
        KeyFigure("Injury annuity, female", "female", AMOUNT, "indexed, from age {victim_age}"),
        KeyFigure("Loss without indexation", "shortfall", AMOUNT, "award 1, in today's money"),
        KeyFigure("Dependants' claim", "family", AMOUNT, "{dependants:# dependant}"),
        KeyFigure("Covered by its limit", "covered", "0.0%", "of the dependants' claim"),
    ],
    chart=Chart("The injury annuity against the limits", "column", "out_by_table", "Life table", "Lump sum"),
    assumed=[
        "Life annuities are paid yearly, at the {timing} of each year, and valued at {rate:.1%} interest and "
        "{growth:.1%} indexation.",
        "The injury annuity uses the table {men_table} for males and {women_table} for females.",
        Sentence(
            "As in the paper, the first payment is the stated amount less a year's indexation. Set the option "
            "index_from to 0 for the usual rule.",
            "AND(in_index_from=1,in_growth<>0)",
        ),
        _still_the_examples("The deceased's wage is", "Family", "ISNUMBER(fact_family),in_wage=5922"),
        _still_the_examples("The dependants' policy limit is", "Family", "ISNUMBER(fact_family),in_limit=75000"),
        _still_the_examples("The injury annuity's terms are", "Birth injury", "in_monthly=680"),
        _still_the_examples("The terms of the eight model annuities are", "Models", "in_payment=24000"),
        _still_the_examples("The unindexed awards are", "Indexation", "in_award_1=1132"),
    ],
    title="The value of personal-injury annuities",
)
