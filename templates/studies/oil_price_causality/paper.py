"""The paper prints no data, so its marks of significance are recomputed from its own statistics."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from quantsheet.templates.kit import P_VALUE, Cells, Columns, Figure, Figures, Highlight, Paper, Printed
from quantsheet.templates.kit.examples import read_texts

MONTHS, MONTHS_BEFORE_BREAK = 232, 164
KPSS_CRITICAL = {"c": (0.347, 0.463, 0.739), "ct": (0.119, 0.146, 0.216)}
STARS = 'REPT("*",({p}<0.1)+({p}<0.05)+({p}<0.01))'


class Mark(NamedTuple):
    """A printed statistic and its mark. In the formula of its p-value, {x} is the statistic."""

    label: str
    statistic: str
    printed: str
    p: str


class Marks(NamedTuple):
    """`rule` is the formula of the recomputed marks, from the statistics {x}, their p-values {p} and their labels."""

    title: str
    marks: list[Mark]
    rule: str = STARS


def _rows(file: str) -> list[list[str]]:
    return read_texts(Path(__file__).with_name(file))[1:]


def _unit_roots(wanted: str) -> Iterator[Mark]:
    for economy, series, test, form, trend, statistic, stars in _rows("table-1.csv"):
        label = f"{economy}, {series}: {form}{' with trend' * (trend == 'ct')}"
        p = f'PVALUE_FROM_STATISTIC("{test}",{{x}},"{trend}")'
        if test == wanted:
            yield Mark(label, statistic, stars, p if test == "ADF" else f'IF({{x}}<0,"",{p})')


def _kpss_stars() -> str:
    """By the tabulated critical values, as the paper has them."""
    plain, trend = ("+".join(f"({{x}}>{limit})" for limit in KPSS_CRITICAL[terms]) for terms in ("c", "ct"))
    return f'REPT("*",IF(RIGHT({{labels}},5)="trend",{trend},{plain}))'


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
        yield Mark(f"{economy}: equation {equation}", statistic, flag, "CHISQ.DIST.RT({x},12)")


def _granger() -> Iterator[Mark]:
    for cause, _, economy, statistic, stars in _rows("table-4.csv"):
        lags = f"paper_orders[{economy}, Lags]"
        p = f"F.DIST.RT({{x}},2*{lags},3*({MONTHS}-4-4*({lags}+1)))"
        yield Mark(f"{economy}: {'from' if cause == 'oil' else 'to'} oil", statistic, stars, p)


def _p_values(name: str, table: Marks) -> Cells:
    statistic = f"out_{name}_printed[@, Statistic]"
    body = (
        [each.label, float(each.statistic), each.printed or None, f"={each.p.format(x=statistic)}"]
        for each in table.marks
    )
    rows: list[list[Any]] = [["Test", "Statistic", "Mark", "p-value"], *body]
    return Cells(f"{name}_printed", table.title, rows, formats={"p-value": P_VALUE, "Statistic": "0.000"})


def _comparison(name: str, table: Marks) -> Columns:
    own = f"out_{name}_marks"
    columns = {
        "Test": f"out_{name}_printed[Test]",
        "Printed statistic": f"out_{name}_printed[Statistic]",
        "Printed mark": f"out_{name}_printed[Mark]",
        "p-value": f"out_{name}_printed[p-value]",
        "Recomputed mark": table.rule.format(x=f"{own}[Printed statistic]", p=f"{own}[p-value]", labels=f"{own}[Test]"),
        "Agrees": f'IF({own}[Printed mark]={own}[Recomputed mark],"yes","no")',
    }
    return Columns(
        f"{name}_marks",
        table.title,
        columns,
        "fixed",
        formats={"p-value": P_VALUE, "Printed statistic": "0.000"},
        shades=[Highlight('@="no"', "bad", ["Agrees"])],
    )


_TABLES = {
    "adf": Marks("Table 1. ADF", list(_unit_roots("ADF"))),
    "kpss": Marks("Table 1. KPSS", list(_unit_roots("KPSS")), _kpss_stars()),
    "trace": Marks("Table 2. Trace without a break", list(_cointegration("trace"))),
    "broken_trace": Marks("Table 2. Trace with the break", list(_cointegration("trace_break"))),
    "shifts": Marks("Table 2. Break terms", list(_cointegration("break_terms"))),
    "t_ratios": Marks("Table 3. t ratios", list(_t_ratios())),
    "autocorrelation": Marks("Table 3. Ljung-Box", list(_ljung_box()), 'IF({p}<0.05,"yes","no")'),
    "granger": Marks("Table 4. Granger tests", list(_granger())),
}
_IN_FULL = ("adf", "autocorrelation")

PAPER = Paper(
    [
        Figures(
            "Marks printed, and how many of them follow from the statistics",
            [
                Figure(
                    table.title,
                    str(len(table.marks)),
                    f'SUMPRODUCT(1*(out_{name}_marks[Agrees]="yes"))',
                    "matches" if name in _IN_FULL else "differs",
                )
                for name, table in _TABLES.items()
            ],
            note="The copy of the paper was machine-read, and an asterisk is easily gained or lost, so no difference "
            "is called an erratum. The EU's three trace marks without a break fit a model with no trend.",
        ),
        *(_comparison(name, table) for name, table in _TABLES.items()),
    ],
    workings=[
        *(_p_values(name, table) for name, table in _TABLES.items()),
        Printed("orders", "Ranks and lags in Table 3", "table-3-orders.csv"),
        Printed("table_3", "Table 3 as printed", "table-3.csv"),
    ],
    note="The paper prints no data, so only its marks of significance (10, 5 and 1%) can be recomputed.",
)
