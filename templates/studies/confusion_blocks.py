"""What the studies of classifiers share: the choice of the event, and CONFUSION_STATS on printed matrices."""

from collections.abc import Mapping, Sequence

from quantsheet.templates.kit import DECIMAL_4, WHOLE, Cells

COUNTS_AND_RATES = {"[TF][NP]": WHOLE, "n": WHOLE, "*": DECIMAL_4}
EVENT = "out_event[Event, Label]"

# Where each count stands in a 2 × 2 table with the actual classes in its rows.
_PLACES = {
    "True negative": "{1,0;0,0}",
    "False positive": "{0,1;0,0}",
    "False negative": "{0,0;1,0}",
    "True positive": "{0,0;0,1}",
}


def event_block(outcomes: str) -> Cells:
    """The label that is the event: the option `positive`, else 1, TRUE or yes, else the rarer of the `outcomes`.

    It is settled once, since a part of the rows may have another rarer label than the whole.
    """
    label = f'INDEX(TABLE_SORT(GROUP_STATS(LEN({outcomes}),{outcomes},"count"),2,"min"),2,1)'
    for affirmative in ('"yes"', "TRUE", "1"):
        label = f"IF(SUMPRODUCT(1*({outcomes}={affirmative}))>0,{affirmative},{label})"
    rows = [["Class", "Label"], ["Event", f'=IF(in_positive="",{label},in_positive)']]
    return Cells("event", "What is predicted", rows, formats={"*": "General"})


def printed_measures(name: str, title: str, printed: str, rows: Mapping[str, int], measures: Sequence[str]) -> Cells:
    """Some of CONFUSION_STATS for rows of the table `printed`; `rows` gives each one's label and its number there."""

    def measured(row: int, measure: str) -> str:
        matrix = "+".join(f"INDEX({printed}[{count}],{row})*{place}" for count, place in _PLACES.items())
        return f'=TABLE_VALUES(CONFUSION_STATS({matrix}),"Value","{measure}")'

    body = [[label, *(measured(row, measure) for measure in measures)] for label, row in rows.items()]
    return Cells(name, title, [["Model", *measures], *body], formats={"*": DECIMAL_4})
