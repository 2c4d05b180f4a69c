"""Tables 2 to 4. The workings have a column for each possible economy, and the tables show those that are present."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from quantsheet.templates.kit import Columns, Result, When

MOST_ECONOMIES = 7
COUNT = f"MIN({MOST_ECONOMIES},INT(COLUMNS(in_data)/2)-1)"

_CRITERIA = ("AIC", "BIC", "HQC")
_EQUATIONS = ("Production", "Prices", "Oil")
_LOADINGS = tuple(f"Loading on {name.lower()}" for name in _EQUATIONS)
_BROKEN = When('in_break_at<>""', "Off: no break is given.")


class Economy(NamedTuple):
    """The formulas for one economy; `place` is its number among the series, or a formula for that."""

    place: int | str

    def entered(self, column: int, otherwise: str) -> str:
        """An entry of the table of economies, whose row may be blank or absent."""
        cell = f"INDEX(in_economies,{self.place}+1,{column})"
        return f'IF(IFERROR({cell}&"","")="",{otherwise},{cell})'

    def worked(self, block: str, row: int) -> str:
        return f"INDEX(out_each_{block},{row + 1},{self.place}+1)"

    @property
    def lags(self) -> str:
        return self.worked("lags", 4)

    @property
    def rank(self) -> str:
        return self.worked("ranks", 3)

    @property
    def system(self) -> str:
        return f'TABLE_COLUMNS(out_logs,2*{self.place}&";"&(2*{self.place}+1)&";1")'

    @property
    def model(self) -> str:
        return f"{self.system},{self.lags}"

    def johansen(self, break_at: str, view: str = "summary") -> str:
        return f'JOHANSEN_TEST({self.model},"restricted_trend",{break_at},"",in_alpha,in_seed,"{view}")'

    def vecm(self, view: str) -> str:
        return f'VECM_FIT({self.model},{self.rank},"restricted_both",in_break_at,"{view}")'


Measure = Callable[[Economy], str]


def _constants(texts: Sequence[str]) -> str:
    return "{" + ";".join(f'"{text}"' for text in texts) + "}"


def _one_below_another(*formulas: str) -> str:
    places = ";".join(str(place) for place in range(1, len(formulas) + 1))
    return f"CHOOSE({{{places}}},{','.join(formulas)})"


def _name(economy: Economy) -> str:
    return economy.entered(1, f"INDEX(in_data,1,2*{economy.place}+1)")


def _lags(economy: Economy) -> str:
    orders = f'VAR_LAGS({economy.system},"trend",in_max_lags,in_break_at)'
    aic, bic, hqc = (f'TABLE_VALUES({orders},"{criterion}","Chosen")' for criterion in _CRITERIA)
    return _one_below_another(aic, bic, hqc, economy.entered(2, aic))


def _ranks(economy: Economy) -> str:
    plain, broken = (f'TABLE_VALUES({economy.johansen(at, "choice")},2,"Rank")' for at in ('""', "in_break_at"))
    return _one_below_another(plain, broken, economy.entered(3, broken))


def _trace(break_at: str, heading: str) -> Measure:
    return lambda economy: f'TABLE_VALUES({economy.johansen(break_at)},"{heading}")'


def _vecm(view: str, heading: str, relation: int | None = None) -> Measure:
    """A column of a view, or its rows for one relation. It is blank if the rank allows no such model or relation."""

    def measure(economy: Economy) -> str:
        rows = f'TABLE_ROWS({economy.vecm(view)},"Relation",{relation})' if relation else economy.vecm(view)
        exists = f"AND({economy.rank}>={relation or 1},{economy.rank}<{len(_EQUATIONS)})"
        return f'IF({exists},TABLE_VALUES({rows},"{heading}"),"")'

    return measure


def _granger(heading: str) -> Measure:
    def measure(economy: Economy) -> str:
        tests = (
            f'GRANGER_TEST({economy.model},"{cause}","{effect}","trend",1,in_break_at)'
            for cause, effect in (("3", "1;2"), ("1;2", "3"))
        )
        return _one_below_another(*(f'TABLE_VALUES({test},"{heading}")' for test in tests))

    return measure


def _workings(name: str, title: str, labels: str, measure: Measure, when: When | None = None) -> Columns:
    columns = {
        f"Economy {place}": f'IF(COLUMNS(in_data)>={2 * place + 2},{measure(Economy(place))},"")'
        for place in range(1, MOST_ECONOMIES + 1)
    }
    return Columns(f"each_{name}", title, {"Row": labels, **columns}, "fixed", when=when)


_NULLS = _constants(("Rank 0", "Rank 1 at most", "Rank 2 at most"))
_SHIFTS = _constants(("No level shift", "No trend shift", "Neither"))
_DIRECTIONS = _constants(("Oil causes production and prices", "Production and prices cause oil"))
_PLAIN_TERMS = _constants((*_EQUATIONS, "Constant", "Trend", *_LOADINGS))
_BROKEN_TERMS = _constants((*_EQUATIONS, "Constant", "Trend", "Level shift", "Trend shift", *_LOADINGS))
_TERMS = f"IF({_BROKEN.condition},{_BROKEN_TERMS},{_PLAIN_TERMS})"

WORKINGS = [
    _workings("name", "Names", '"Economy"', _name),
    _workings("lags", "Lags", _constants((*_CRITERIA, "Used")), _lags),
    _workings("ranks", "Ranks", _constants(("Chosen, ignoring the break", "Chosen, allowing for it", "Used")), _ranks),
    _workings("trace", "Trace", _NULLS, _trace('""', "Trace")),
    _workings("trace_p", "Its p-values", _NULLS, _trace('""', "p-value of trace")),
    _workings("broken", "Trace with the break", _NULLS, _trace("in_break_at", "Trace"), _BROKEN),
    _workings("broken_p", "Its p-values", _NULLS, _trace("in_break_at", "p-value of trace"), _BROKEN),
    _workings("shifts", "Break terms", _SHIFTS, _vecm("break_tests", "Wald"), _BROKEN),
    _workings("shifts_p", "Their p-values", _SHIFTS, _vecm("break_tests", "p-value"), _BROKEN),
    _workings("first", "First relation", _TERMS, _vecm("summary", "Estimate", relation=1)),
    _workings("first_t", "Its t ratios", _TERMS, _vecm("summary", "t", relation=1)),
    _workings("second", "Second relation", _TERMS, _vecm("summary", "Estimate", relation=2)),
    _workings("second_t", "Its t ratios", _TERMS, _vecm("summary", "t", relation=2)),
    _workings("ljung_box", "Ljung-Box", _constants(_EQUATIONS), _vecm("diagnostics", "Ljung-Box")),
    _workings("ljung_box_p", "Its p-values", _constants(_EQUATIONS), _vecm("diagnostics", "p-value")),
    _workings("granger", "Granger tests", _DIRECTIONS, _granger("F")),
    _workings("granger_p", "Their p-values", _DIRECTIONS, _granger("p-value of F")),
]


def side_by_side(name: str, title: str, code: str, **looks: Any) -> Result:
    """A block of the workings, cut to the economies that are present and headed by their names."""
    block = f"out_each_{name}"
    cells = f"INDEX({block},1,1):INDEX({block},ROWS({block}),{COUNT}+1)"
    names = f"INDEX(out_each_name,2,1):INDEX(out_each_name,2,{COUNT}+1)"
    formula = f'IF(INDEX({block},0,1)="Row",{names},IF(ISNUMBER({cells}),{cells},TRIM({cells})))'
    return Result(name, title, formula, "columns", formats={"*": code}, **looks)
