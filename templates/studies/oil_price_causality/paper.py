"""The paper prints no data, so its marks of significance are recomputed from its own statistics."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from quantsheet.templates.kit import P_VALUE, Cells, Columns, Figure, Figures, Highlight, Paper, Printed, Result
from quantsheet.templates.kit.examples import read_texts

MONTHS, MONTHS_BEFORE_BREAK = 232, 164
KPSS_CRITICAL = {"c": (0.347, 0.463, 0.739), "ct": (0.119, 0.146, 0.216)}
STARS = 'REPT("*",({p}<0.1)+({p}<0.05)+({p}<0.01))'


class Mark(NamedTuple):
    """A printed statistic and its mark. In the formula of its p-value, {x} is the statistic.

    Where the table has a `law`, `p` is what varies in that from mark to mark: the trend, or the dimensions.
    """

    label: str
    statistic: str
    printed: str
    p: str | int


class Marks(NamedTuple):
    """`rule` is the formula of the recomputed marks, from the statistics {x}, their p-values {p} and their labels.

    `law` holds the arguments of PVALUE_TABLE, with {x} for the statistics and {p} for the marks' own entries.
    """

    title: str
    marks: list[Mark]
    rule: str = STARS
    law: str = ""


def _rows(file: str) -> list[list[str]]:
    return read_texts(Path(__file__).with_name(file))[1:]


def _unit_roots(wanted: str) -> Iterator[Mark]:
    for economy, series, test, form, trend, statistic, stars in _rows("table-1.csv"):
        label = f"{economy}, {series}: {form}{' with trend' * (trend == 'ct')}"
        if test == wanted:
            yield Mark(label, statistic, stars, trend)


def _kpss_stars() -> str:
    """By the tabulated critical values, as the paper has them."""
    plain, trend = ("+".join(f"({{x}}>{limit})" for limit in KPSS_CRITICAL[terms]) for terms in ("c", "ct"))
    return f'REPT("*",IF(RIGHT({{labels}},5)="trend",{trend},{plain}))'


def _cointegration(wanted: str) -> Iterator[Mark]:
    for panel, null, economy, statistic, stars in _rows("table-2.csv"):
        if panel != wanted:
            continue
        wald = f"CHISQ.DIST.RT({{x}},{null.count('=')}*paper_orders[{economy}, Rank])"
        yield Mark(f"{economy}: {null}", statistic, stars, wald if panel == "break_terms" else 3 - int(null[-1]))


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


def _p_values(name: str, table: Marks) -> Iterator[Cells | Result]:
    own = f"out_{name}_printed"

    def last_cell(mark: Mark) -> Any:
        return mark.p if table.law else "=" + str(mark.p).format(x=f"{own}[@, Statistic]")

    body = ([each.label, float(each.statistic), each.printed or None, last_cell(each)] for each in table.marks)
    rows: list[list[Any]] = [["Test", "Statistic", "Mark", "Case" if table.law else "p-value"], *body]
    yield Cells(f"{name}_printed", table.title, rows, formats={"p-value": P_VALUE, "Statistic": "0.000"})
    if table.law:
        formula = f"PVALUE_TABLE({table.law.format(x=f'{own}[Statistic]', p=f'{own}[Case]')})"
        yield Result(f"{name}_p", "Their p-values", formula, formats={"p-value": P_VALUE})


def _comparison(name: str, table: Marks) -> Columns:
    own = f"out_{name}_marks"
    columns = {
        "Test": f"out_{name}_printed[Test]",
        "Printed statistic": f"out_{name}_printed[Statistic]",
        "Printed mark": f'out_{name}_printed[Mark]&""',
        "p-value": f"out_{name}_{'p' if table.law else 'printed'}[p-value]",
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


_TRACE = '"trace",{x},"restricted_trend",{p}'
_TABLES = {
    "adf": Marks("Table 1. ADF", list(_unit_roots("ADF")), law='"adf",{x},{p}'),
    "kpss": Marks("Table 1. KPSS", list(_unit_roots("KPSS")), _kpss_stars(), '"kpss",IF({x}<0,"",{x}),{p}'),
    "trace": Marks("Table 2. Trace without a break", list(_cointegration("trace")), law=_TRACE),
    "broken_trace": Marks(
        "Table 2. Trace with the break",
        list(_cointegration("trace_break")),
        law=f"{_TRACE},{MONTHS_BEFORE_BREAK}/{MONTHS}",
    ),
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
        *(block for name, table in _TABLES.items() for block in _p_values(name, table)),
        Printed("orders", "Ranks and lags in Table 3", "table-3-orders.csv"),
        Printed("table_3", "Table 3 as printed", "table-3.csv"),
    ],
    note="The paper prints no data, so only its marks of significance (10, 5 and 1%) can be recomputed.",
)
