"""Which series is which: as the options say, else as the headings suggest, else by position."""

from collections.abc import Sequence

from quantsheet.templates.kit import Cells, Option, Options

LABELS = {"rate": "Policy rate", "exchange": "Exchange rate", "inflation": "Inflation"}
RATE, EXCHANGE, INFLATION = (f"out_{role}_role[{label}, Series]" for role, label in LABELS.items())

_HEADINGS = "in_data[#headings]"


def _mentions(words: Sequence[str]) -> str:
    return "+".join(f'ISNUMBER(SEARCH("{word}",{_HEADINGS}))' for word in words)


def _role(role: str, suggested: str, taken: Sequence[str], usual: str) -> Cells:
    """Of the series that are not `taken`: a suggested one, else that in the `usual` place, else the first."""
    free = "*".join(f"({_HEADINGS}<>{other})" for other in taken)
    scores = f"{free}*(1+4*({suggested}>0)+2*({_HEADINGS}=INDEX(in_data,1,MIN({usual},COLUMNS(in_data)))))"
    formula = f'=IF(in_{role}="",INDEX({_HEADINGS},1,MATCH(MAX({scores}),{scores},0)),in_{role})'
    return Cells(f"{role}_role", LABELS[role], [["Role", "Series"], [LABELS[role], formula]])


OPTIONS = Options(
    "Which series is which",
    [
        Option(role, label, choices=_HEADINGS, note="Blank: by its heading, or else its place", goes_with="data")
        for role, label in LABELS.items()
    ],
)
_RATES = ("interest", "policy", "funds", "bill", "procentow", "referenc", "ibor")
BLOCKS = [
    _role("inflation", _mentions(("infl", "cpi", "hicp", "ceny")), ["in_rate", "in_exchange"], "4"),
    _role("rate", f'{_mentions(_RATES)}+({_HEADINGS}="rate")', [INFLATION, "in_exchange"], "2"),
    _role("exchange", _mentions(("exch", "kurs", "eur", "usd")), [INFLATION, RATE], "3"),
]
