"""Which arguments of Excel's own functions take ranges, and which of the functions return arrays.

Given an array where one value belongs, Excel repeats the function for each element. The engine does not: it answers
for the first element or as if there were none, often without an error. These tables say where to do it for it.
"""

from collections.abc import Callable

MODERN_ARRAYS = frozenset(
    "FILTER SORT SORTBY UNIQUE SEQUENCE RANDARRAY XLOOKUP LET VSTACK HSTACK TAKE DROP CHOOSECOLS CHOOSEROWS "
    "TOCOL TOROW WRAPROWS WRAPCOLS EXPAND TEXTSPLIT MAP SCAN REDUCE BYROW BYCOL MAKEARRAY GROUPBY PIVOTBY "
    "TRIMRANGE LAMBDA ANCHORARRAY".split()
)
RETURN_ARRAYS = MODERN_ARRAYS | frozenset(
    "TRANSPOSE MMULT MINVERSE MUNIT LINEST LOGEST TREND GROWTH FREQUENCY MODE.MULT OFFSET INDIRECT".split()
)
# The engine repeats these by itself.
ELEMENTWISE_ALREADY = frozenset({"", "IF", "IFERROR", "IFNA"})
# These want to know where their cells are, or treat text and blanks in a range otherwise than in an array.
NEED_REFERENCES = frozenset(
    "INDEX OFFSET ROW ROWS COLUMN COLUMNS AREAS CELL ISREF SUBTOTAL AGGREGATE COUNTIF COUNTIFS SUMIF SUMIFS AVERAGEIF "
    "AVERAGEIFS MAXIFS MINIFS RANK RANK.EQ RANK.AVG COUNTBLANK COUNTA".split()
)

# These return an array, but one that does not grow with the blank rows of their ranges.
SELECTIONS = frozenset({"FILTER", "XLOOKUP"})
CATCH_ERRORS = frozenset("IFERROR IFNA ISERROR ISERR ISNA ISNUMBER ISTEXT ISLOGICAL ISNONTEXT".split())
PASS_OVER_ERRORS = CATCH_ERRORS | frozenset(
    "AGGREGATE COUNT COUNTIF COUNTIFS SUMIF SUMIFS AVERAGEIF AVERAGEIFS MAXIFS MINIFS".split()
)

# These evaluate their range arguments as arrays, even in a formula that is no array formula.
_ARRAY_MINDED = frozenset(
    "SUMPRODUCT SUMX2MY2 SUMX2PY2 SUMXMY2 MMULT MINVERSE MDETERM LOOKUP INDEX AGGREGATE FREQUENCY MODE MODE.SNGL "
    "MODE.MULT CORREL PEARSON RSQ SLOPE INTERCEPT STEYX COVAR COVARIANCE.S COVARIANCE.P FORECAST FORECAST.LINEAR "
    "LINEST LOGEST TREND GROWTH T.TEST TTEST F.TEST FTEST CHISQ.TEST CHITEST PROB IRR MIRR XIRR XNPV XMATCH".split()
)
_RANGES_THROUGHOUT = (RETURN_ARRAYS - {"XLOOKUP"}) | frozenset(
    "SUM SUMSQ SUMPRODUCT SUMX2MY2 SUMX2PY2 SUMXMY2 PRODUCT COUNT COUNTA COUNTBLANK AVERAGE AVERAGEA MIN MINA "
    "MAX MAXA MEDIAN MODE MODE.SNGL GEOMEAN HARMEAN AVEDEV DEVSQ STDEV STDEV.S STDEV.P STDEVP STDEVA STDEVPA "
    "VAR VAR.S VAR.P VARP VARA VARPA SKEW SKEW.P KURT CORREL PEARSON RSQ SLOPE INTERCEPT STEYX COVAR "
    "COVARIANCE.S COVARIANCE.P T.TEST TTEST F.TEST FTEST CHISQ.TEST CHITEST Z.TEST ZTEST PROB AND OR XOR "
    "CONCAT TEXTJOIN ROWS COLUMNS ROW COLUMN AREAS ISREF ISFORMULA FORMULATEXT CELL TYPE SHEET SHEETS SINGLE "
    "SUBTOTAL AGGREGATE GCD LCM MULTINOMIAL MDETERM IMSUM IMPRODUCT IRR MIRR XIRR XNPV ARRAYTOTEXT "
    "GETPIVOTDATA PERCENTOF TEXTBEFORE TEXTAFTER DSUM DCOUNT DCOUNTA DAVERAGE DMIN DMAX DGET DPRODUCT DSTDEV "
    "DSTDEVP DVAR DVARP".split()
)
_RANGES_AT: dict[str, Callable[[int], bool]] = {
    name: takes_range
    for names, takes_range in (
        ("INDEX LARGE SMALL TRIMMEAN PERCENTILE PERCENTILE.INC PERCENTILE.EXC", lambda place: place == 0),
        ("QUARTILE QUARTILE.INC QUARTILE.EXC PERCENTRANK PERCENTRANK.INC PERCENTRANK.EXC", lambda place: place == 0),
        ("MATCH XMATCH VLOOKUP HLOOKUP RANK RANK.EQ RANK.AVG FVSCHEDULE", lambda place: place == 1),
        ("LOOKUP XLOOKUP FORECAST FORECAST.LINEAR NPV", lambda place: place > 0),
        ("SUMIF AVERAGEIF COUNTIF COUNTIFS", lambda place: place % 2 == 0),
        ("SUMIFS AVERAGEIFS MAXIFS MINIFS", lambda place: place == 0 or place % 2 == 1),
        ("WORKDAY NETWORKDAYS", lambda place: place == 2),
        ("WORKDAY.INTL NETWORKDAYS.INTL SERIESSUM", lambda place: place == 3),
    )
    for name in names.split()
}


def totalled_place(function: str, arguments: int) -> int | None:
    """For SUMIF and its kin, the place of the range whose matching cells are summed up, if there is a separate one."""
    if function in ("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"):
        return 0
    return 2 if function in ("SUMIF", "AVERAGEIF") and arguments == 3 else None


def takes_range(function: str, place: int) -> bool:
    """Whether the argument at this place, counted from 0, is consumed whole."""
    return function in _RANGES_THROUGHOUT or (function in _RANGES_AT and _RANGES_AT[function](place))


def takes_array(function: str, place: int) -> bool:
    """Whether operators inside this argument work on whole ranges, in any kind of formula."""
    return function in _ARRAY_MINDED and takes_range(function, place)
