"""The paper prints no data, so its marks of significance are recomputed from its own statistics."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from quantsheet.templates.kit import P_VALUE, Cells, Figure, Figures, Highlight, Paper, Printed
from quantsheet.templates.kit.examples import read_texts

MONTHS, MONTHS_BEFORE_BREAK = 232, 164
KPSS_CRITICAL = {"c": (0.347, 0.463, 0.739), "ct": (0.119, 0.146, 0.216)}


class Mark(NamedTuple):
    """A printed statistic and its mark. In the formulas, {x} is the statistic and {p} its p-value."""

    label: str
    statistic: str
    printed: str
    p: str
    mark: str = 'REPT("*",({p}<0.1)+({p}<0.05)+({p}<0.01))'


def _rows(file: str) -> list[list[str]]:
    return read_texts(Path(__file__).with_name(file))[1:]


def _unit_roots(wanted: str) -> Iterator[Mark]:
    for economy, series, test, form, trend, statistic, stars in _rows("table-1.csv"):
        label = f"{economy}, {series}: {form}{' with trend' * (trend == 'ct')}"
        p = f'PVALUE_FROM_STATISTIC("{test}",{{x}},"{trend}")'
        if test == wanted == "ADF":
            yield Mark(label, statistic, stars, p)
        elif test == wanted:
            exceeded = "+".join(f"({{x}}>{limit})" for limit in KPSS_CRITICAL[trend])
            yield Mark(label, statistic, stars, f'IF({{x}}<0,"",{p})', f'REPT("*",{exceeded})')


def _cointegration(wanted: str) -> Iterator[Mark]:
    for panel, null, economy, statistic, stars in _rows("table-2.csv"):
        if panel != wanted:
            continue
        if panel == "break_terms":
            p = f"CHISQ.DIST.RT({{x}},{null.count('=')}*paper_orders[{economy}, Rank])"
        else:
            share = f",{MONTHS_BEFORE_BREAK}/{MONTHS}" if panel == "trace_break" else ""
            p = f'PVALUE_FROM_STATISTIC("trace",{{x}},"restricted_trend",{3 - int(null[-1])}{share})'
        yield Mark(f"{economy}: {null}", statistic, stars, p)


def _t_ratios() -> Iterator[Mark]:
    for parameter, economy, _, t, stars in _rows("table-3.csv"):
        if t:
            yield Mark(f"{economy}: {parameter.replace('_', ' ')}", t, stars, "2*NORM.S.DIST(-ABS({x}),TRUE)")


def _ljung_box() -> Iterator[Mark]:
    for economy, equation, statistic, flag in _rows("table-3-ljung-box.csv"):
        yield Mark(
            f"{economy}: equation {equation}", statistic, flag, "CHISQ.DIST.RT({x},12)", 'IF({p}<0.05,"yes","no")'
        )


def _granger() -> Iterator[Mark]:
    for cause, _, economy, statistic, stars in _rows("table-4.csv"):
        lags = f"paper_orders[{economy}, Lags]"
        p = f"F.DIST.RT({{x}},2*{lags},3*({MONTHS}-4-4*({lags}+1)))"
        yield Mark(f"{economy}: {'from' if cause == 'oil' else 'to'} oil", statistic, stars, p)


def _table(name: str, title: str, marks: list[Mark]) -> Cells:
    cells = {"x": f"out_{name}[@, Printed statistic]", "p": f"out_{name}[@, p-value]"}
    agrees = f'=IF(out_{name}[@, Printed mark]&""=out_{name}[@, Recomputed mark],"yes","no")'
    body = (
        [
            each.label,
            float(each.statistic),
            each.printed or None,
            f"={each.p.format(**cells)}",
            f"={each.mark.format(**cells)}",
            agrees,
        ]
        for each in marks
    )
    return Cells(
        name,
        title,
        [["Test", "Printed statistic", "Printed mark", "p-value", "Recomputed mark", "Agrees"], *body],
        formats={"p-value": P_VALUE, "Printed statistic": "0.000"},
        shades=[Highlight('@="no"', "bad", ["Agrees"])],
    )


_TABLES = {
    "adf": ("Table 1. ADF", list(_unit_roots("ADF"))),
    "kpss": ("Table 1. KPSS", list(_unit_roots("KPSS"))),
    "trace": ("Table 2. Trace without a break", list(_cointegration("trace"))),
    "broken_trace": ("Table 2. Trace with the break", list(_cointegration("trace_break"))),
    "shifts": ("Table 2. Break terms", list(_cointegration("break_terms"))),
    "t_ratios": ("Table 3. t ratios", list(_t_ratios())),
    "autocorrelation": ("Table 3. Ljung-Box", list(_ljung_box())),
    "granger": ("Table 4. Granger tests", list(_granger())),
}
_IN_FULL = ("adf", "autocorrelation")

PAPER = Paper(
    [
        Figures(
            "Marks printed, and how many of them follow from the statistics",
            [
                Figure(
                    title,
                    str(len(marks)),
                    f'SUMPRODUCT(1*(out_{name}[Agrees]="yes"))',
                    "matches" if name in _IN_FULL else "differs",
                )
                for name, (title, marks) in _TABLES.items()
            ],
            note="The copy of the paper was machine-read, and an asterisk is easily gained or lost, so no difference "
            "is called an erratum. The EU's three trace marks without a break fit a model with no trend.",
        ),
        *(_table(name, title, marks) for name, (title, marks) in _TABLES.items()),
    ],
    workings=[
        Printed("orders", "Ranks and lags in Table 3", "table-3-orders.csv"),
        Printed("table_3", "Table 3 as printed", "table-3.csv"),
    ],
    note="The paper prints no data, so only its marks of significance (10, 5 and 1%) can be recomputed.",
)
