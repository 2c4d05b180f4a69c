"""The answer, and every judgement that departs from the default."""

from quantsheet.templates.kit import AMOUNT, SIGNED, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_largest, at_smallest, count_where, first, largest, last, smallest
from quantsheet.templates.workbenches.claims_reserving.methods import MUNICH, RESERVE_BY_ORIGIN
from quantsheet.templates.workbenches.claims_reserving.risk import (
    BOOTSTRAP,
    CV,
    DISCOUNTED,
    EXPERIENCE,
    IS_DISCOUNTED,
    MACK,
    RESERVE,
)

ATTEMPTS = (MUNICH, MACK, BOOTSTRAP, EXPERIENCE)
_JUDGED = {"paid": "Reserve", "incurred": "IBNR"}


def _known_lags(row: int | str) -> str:
    return f"COUNT(INDEX(out_paid,{row},2):INDEX(out_paid,{row},COLUMNS(out_paid)))"


# With no tail, the factor of a new lag moves every ultimate, even if all develops as expected.
_GAINED_A_LAG = f"AND(in_periods=1,{_known_lags(2)}=COLUMNS(out_paid)-1,{_known_lags(3)}=COLUMNS(out_paid)-2)"
_SHARE_OF_LAST_LAG = "(1-INDEX(out_paid,2,COLUMNS(out_paid)-1)/INDEX(out_paid,2,COLUMNS(out_paid)))"

FACTS = {
    "reserve": RESERVE,
    "ultimate": "out_selection[Total, Selected ultimate]",
    "first_origin": first("out_selection[Origin]"),
    "last_origin": last("out_selection[Origin]"),
    "has_incurred": "COUNT(out_to_date[Incurred])>0",
    "case": "out_selection[Total, Case reserve]",
    "ibnr": "out_selection[Total, IBNR]",
    "methods": "COLUMNS(out_ultimates)-1",
    "selected_by": 'IF(COUNT(in_weights)>0,"weighting methods per origin","the method "&in_method)',
    "lowest": smallest("out_totals[Reserve]"),
    "lowest_method": at_smallest("out_totals[Method]", "out_totals[Reserve]"),
    "highest": largest("out_totals[Reserve]"),
    "highest_method": at_largest("out_totals[Method]", "out_totals[Reserve]"),
    "error": "out_mack[Total, Standard error]",
    "cv": f"1*{CV}",
    "one_year": "out_one_year[Total, One-year error]",
    "discounted": f"IF({IS_DISCOUNTED},{DISCOUNTED},NA())",
    "is_discounted": IS_DISCOUNTED,
    "has_curve": "COUNT(in_curve)>0",
    "adjustment": "out_liability[Risk adjustment, Amount]",
    "liability": "out_liability[Total, Amount]",
    "actual": "out_experience[Total, Actual]",
    "expected": "out_experience[Total, Expected]",
    "surprise": "out_experience[Total, Actual less expected]",
    "change": "ROUND(out_experience[Total, Change],6)",
    "from_new_lag": f"IF({_GAINED_A_LAG},out_experience[Total, Closing ultimate]*{_SHARE_OF_LAST_LAG},0)",
    "calendar_effect": 'out_tests[Calendar effect Z, Verdict]="calendar effect"',
    "correlation": 'out_tests[Factor correlation T, Verdict]="correlation"',
    "last_lag": "INDEX(out_paid,1,COLUMNS(out_paid))",
    "last_factor": last("out_paid_factors[Factor]"),
    "has_tail": first("out_paid_chain_ladder[Factor to ultimate]") + "<>1",
    "outside_mack": 'OR(in_average="simple",AND(in_drop<>"none",in_drop<>""),'
    + count_where('out_paid_factors[Source]="selected"')
    + ">0)",
    "lacks_prior": "AND(COUNT(in_premium)>0,COUNT(in_loss_ratios,in_loss_ratio)=0)",
    "is_part_period": f"2*{_known_lags('ROWS(out_paid)')}<{_known_lags('ROWS(out_paid)-1')}",
    "munich_unsound": "out_munich[#has warning]",
    "negative": count_where("out_selection[Reserve]<-0.000001"),
    **{f"{name}_judgements": f"ROWS(out_{name}_judgements)-3" for name in _JUDGED},
    **{
        f"{name}_effect": f"out_{name}_judgements[Total, {column}]-{first(f'out_{name}_judgements[{column}]')}"
        for name, column in _JUDGED.items()
    },
    **{f"{attempt.name}_outcome": attempt.outcome for attempt in ATTEMPTS},
}

_RESERVE = (
    "The reserve for origins {first_origin:period} to {last_origin:period} is {reserve:amount} before discounting, "
    "out of ultimate claims of {ultimate}"
)

SUMMARY = Summary(
    answer=[
        Sentence(f"{_RESERVE}: {{case}} of case reserves and {{ibnr}} of IBNR.", "fact_has_incurred", f"{_RESERVE}."),
        Sentence(
            "It is selected by {selected_by}; the {methods} methods give from {lowest} ({lowest_method}) to "
            "{highest} ({highest_method}).",
            "fact_methods>1",
            "It is the chain ladder on paid claims, with no other method to set beside it.",
        ),
        "Mack's standard error of the paid chain ladder is {error}, or {cv:.1%} of that reserve; over one year it is "
        "{one_year}.",
        Sentence(
            "Discounting brings the reserve to {discounted}, and a risk adjustment of {adjustment} for {level:%} "
            "confidence to {liability}.",
            "fact_is_discounted",
            "A risk adjustment of {adjustment} for {level:%} confidence brings the reserve to {liability}.",
        ),
        "Since the last valuation the earlier origins paid {actual} against {expected} expected, and their chain "
        "ladder ultimate {change:rose by|fell by|changed by} {change:abs ,.0f}.",
    ],
    figures=[
        KeyFigure("Selected reserve", "reserve", AMOUNT, "undiscounted"),
        KeyFigure("Standard error", "cv", "0.0%", "of the reserve, by Mack"),
        KeyFigure("Risk adjustment", "adjustment", AMOUNT, "at {level:%} confidence"),
        KeyFigure("Actual less expected", "surprise", SIGNED, "paid since the last valuation"),
        KeyFigure("Discounted reserve", "discounted", AMOUNT, "before the risk adjustment"),
        KeyFigure("IBNR", "ibnr", AMOUNT, "ultimate less incurred"),
    ],
    chart=RESERVE_BY_ORIGIN,
    assumed=[
        *(
            f"The chain ladder on {name} claims departs from the default by {{{name}_judgements:# judgement}}, with an "
            f"effect of {{{name}_effect:+,.0f}} in all; each is listed beside that method."
            for name in _JUDGED
        ),
        Sentence(
            "Nothing is reserved on paid claims beyond lag {last_lag:label}, where the last factor is "
            "{last_factor:.4f}. The option tail adds it.",
            "NOT(fact_has_tail)",
        ),
        Sentence(
            "Of the change in the ultimate, {from_new_lag:+,.0f} comes from lag {last_lag:label}, which the last "
            "valuation's triangle had not reached.",
            "ABS(fact_from_new_lag)>=1",
        ),
        Sentence(
            "Payments are discounted on the given spot rates, from the {timing} of each period.",
            "fact_has_curve",
            Sentence(
                "Payments are discounted at {rate:.2%} a year, from the {timing} of each period.", "fact_is_discounted"
            ),
        ),
        Sentence(
            "The risk adjustment applies Mack's CV to the selected reserve, in a lognormal. It allows for no error in "
            "the choice of method, nor for events that the triangle has not seen.",
            "ISNUMBER(fact_adjustment)",
        ),
        Sentence(
            "Mack's model keeps volume-weighted factors, so its reserve differs from the chain ladder on your factors.",
            "AND(fact_outside_mack,ISNUMBER(fact_error))",
        ),
        Sentence(
            "Mack's test finds a calendar period effect at the 5% level, as from inflation or a change in claims "
            "handling. Consider fewer diagonals.",
            "fact_calendar_effect",
        ),
        Sentence(
            "Neighbouring factors are correlated by Mack's test, a strict one that half of all sound triangles fail.",
            "fact_correlation",
        ),
        Sentence("The Munich chain ladder is not among the methods, for the warning below.", "fact_munich_unsound"),
        Sentence("Bornhuetter-Ferguson and Benktander need a prior: set the option loss_ratio.", "fact_lacks_prior"),
        Sentence(
            "The origin {last_origin:period} has not ended, so its reserve includes losses that are yet to occur.",
            "fact_is_part_period",
        ),
        Sentence(
            "IBNR is negative: the selection takes the case reserves to be more than is needed. If they are sound, "
            "give weight to incurred claims or add a tail.",
            "fact_ibnr<0",
        ),
        Sentence("The selected ultimate is below the claims paid for {negative:# origin}.", "fact_negative>0"),
        *(
            Sentence(
                f"{attempt.title[0].upper()}{attempt.title[1:]} is left out: {{{attempt.name}_outcome}}",
                f'fact_{attempt.name}_outcome<>"{attempt.heading}"',
            )
            for attempt in ATTEMPTS
        ),
    ],
)
