"""Tables 2 to 4, which set the economies side by side. Each cell is picked from a column of the workings."""

from collections.abc import Callable
from typing import NamedTuple

from quantsheet.templates.kit import Cells, Columns

ECONOMIES = range(1, 8)
EQUATIONS = ("production", "prices", "oil")
TERMS = (*EQUATIONS, "constant", "trend", "level shift", "trend shift")

_BROKEN = 'in_break_at<>""'


class Economy(NamedTuple):
    """The formulas for one economy; `place` is its number on the Data sheet, or a formula for that."""

    place: int | str

    def setting(self, column: int) -> str:
        return f"INDEX(in_economies,{self.place}+1,{column})"

    @property
    def present(self) -> str:
        return f"MIN(ROWS(in_economies),COLUMNS(in_data)/2)>={self.place}+1"

    @property
    def rank(self) -> str:
        return self.setting(3)

    @property
    def system(self) -> str:
        return f'TABLE_COLUMNS(out_logs,2*{self.place}&";"&(2*{self.place}+1)&";1")'

    @property
    def model(self) -> str:
        return f"{self.system},{self.setting(2)}"

    def worked(self, heading: str) -> str:
        return f"out_economy_{self.place}[{heading}]"

    def johansen(self, break_at: str = '""', view: str = "summary") -> str:
        return f'JOHANSEN_TEST({self.model},"restricted_trend",{break_at},"",in_alpha,in_seed,"{view}")'

    def vecm(self, view: str = "summary") -> str:
        return f'VECM_FIT({self.model},{self.rank},"restricted_both",in_break_at,"{view}")'

    def granger(self, cause: str, effect: str) -> str:
        return f'GRANGER_TEST({self.model},"{cause}","{effect}","trend",1,in_break_at)'


class Measure(NamedTuple):
    """One column of a result. It is blank without the economy, or without a rank or a break that it needs."""

    result: Callable[[Economy], str]
    heading: str
    ranked: bool = False
    broken: bool = False

    def formula(self, economy: Economy) -> str:
        formula = f'TABLE_VALUES({self.result(economy)},"{self.heading}")'
        if self.broken:
            formula = f'IF({_BROKEN},{formula},"")'
        return f'IF({economy.worked("Relations") + ">0" if self.ranked else economy.present},{formula},"")'


MEASURES = {
    "Trace": Measure(Economy.johansen, "Trace"),
    "Trace p": Measure(Economy.johansen, "p-value of trace"),
    "Rank": Measure(lambda each: each.johansen(view="choice"), "Value"),
    "Break trace": Measure(lambda each: each.johansen("in_break_at"), "Trace", broken=True),
    "Break trace p": Measure(lambda each: each.johansen("in_break_at"), "p-value of trace", broken=True),
    "Break rank": Measure(lambda each: each.johansen("in_break_at", "choice"), "Value", broken=True),
    "Shift": Measure(lambda each: each.vecm("break_tests"), "Wald", ranked=True, broken=True),
    "Shift p": Measure(lambda each: each.vecm("break_tests"), "p-value", ranked=True, broken=True),
    "Estimate": Measure(Economy.vecm, "Estimate", ranked=True),
    "t": Measure(Economy.vecm, "t", ranked=True),
    "Ljung-Box": Measure(lambda each: each.vecm("diagnostics"), "Ljung-Box", ranked=True),
    "Ljung-Box p": Measure(lambda each: each.vecm("diagnostics"), "p-value", ranked=True),
    "From oil": Measure(lambda each: each.granger("3", "1;2"), "F"),
    "From oil p": Measure(lambda each: each.granger("3", "1;2"), "p-value of F"),
    "To oil": Measure(lambda each: each.granger("1;2", "3"), "F"),
    "To oil p": Measure(lambda each: each.granger("1;2", "3"), "p-value of F"),
}

Row = Callable[[Economy], str]


def workings(place: int) -> Columns:
    economy = Economy(place)
    longest = 2 * (len(TERMS) + len(EQUATIONS))
    columns = {
        "Row": "{" + ";".join(map(str, range(1, longest + 1))) + "}",
        "Name": f'IF({economy.present},{economy.setting(1)},"")',
        "Relations": f"IF({economy.present},IF({economy.rank}<{len(EQUATIONS)},{economy.rank},0),0)",
        "Terms": f"IF({_BROKEN},{len(TERMS)},{len(TERMS) - 2})",
        **{name: measure.formula(economy) for name, measure in MEASURES.items()},
    }
    return Columns(f"economy_{place}", f"Economy {place}", columns, "fixed")


def picked(name: str, row: int) -> Row:
    return lambda each: f'IF(ROWS({each.worked(name)})<{row},"",INDEX({each.worked(name)},{row}))'


def tested(name: str, hypotheses: tuple[str, ...]) -> list[tuple[str, Row]]:
    """A statistic for each hypothesis, with its p-value below it."""
    return [
        line
        for row, hypothesis in enumerate(hypotheses, 1)
        for line in ((hypothesis, picked(name, row)), ("  p-value", picked(f"{name} p", row)))
    ]


def chosen_order(criterion: str) -> Row:
    def row(each: Economy) -> str:
        orders = f'VAR_LAGS({each.system},"trend",in_max_lags,in_break_at)'
        return f'IF({each.worked("Name")}="","",TABLE_VALUES({orders},"{criterion}","Chosen"))'

    return row


def relation_rows(relation: int) -> list[tuple[str, Row]]:
    """The view summary lists every relation's terms, and then every relation's loadings."""

    def term(name: str, place: int) -> Row:
        def row(each: Economy) -> str:
            relations, terms = each.worked("Relations"), each.worked("Terms")
            value = f"INDEX({each.worked(name)},{relation - 1}*{terms}+{place})"
            return f'IF(OR({relations}<{relation},{terms}<{place}),"",{value})'

        return row

    def loading(name: str, place: int) -> Row:
        def row(each: Economy) -> str:
            relations, terms = each.worked("Relations"), each.worked("Terms")
            value = f"INDEX({each.worked(name)},{relations}*{terms}+{(relation - 1) * len(EQUATIONS) + place})"
            return f'IF({relations}<{relation},"",{value})'

        return row

    labels = [(name.capitalize(), term, place) for place, name in enumerate(TERMS, 1)]
    labels += [(f"Loading on {name}", loading, place) for place, name in enumerate(EQUATIONS, 1)]
    return [
        line
        for label, row, place in labels
        for line in ((label, row("Estimate", place)), ("  t ratio", row("t", place)))
    ]


def side_by_side(name: str, title: str, corner: str, rows: list[tuple[str, Row]], code: str = "0.00") -> Cells:
    economies = list(map(Economy, ECONOMIES))
    header = [corner, *(f"={each.worked('Name')}" for each in economies)]
    body = ([label, *(f"={row(each)}" for each in economies)] for label, row in rows)
    formats = {"*p-value": "0.0000", "*t ratio": "0.00", "Rank chosen": "0", "*": code}
    return Cells(name, title, [header, *body], formats=formats)
