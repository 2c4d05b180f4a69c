"""The built-in functions that the engine, with our workarounds, is shown to calculate as Excel does.

A name belongs here only if tests/addin/workbook/test_trust.py holds it to Excel's documented rules. Any other function
still runs, but its result never replaces a stored one without cause, and is reported as unverified.
"""

from collections.abc import Callable

from quantsheet.addin.workbook.rendering import Rendered

VOLATILE = frozenset({"NOW", "TODAY", "RAND", "RANDBETWEEN"})
TRUSTED = VOLATILE | frozenset(
    # Logic and information
    "AND OR NOT TRUE FALSE IF IFS IFERROR IFNA SWITCH CHOOSE N NA ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNUMBER ISTEXT "
    # Arithmetic
    "ABS SIGN INT TRUNC MOD ROUND ROUNDUP ROUNDDOWN CEILING FLOOR CEILING.MATH FLOOR.MATH SQRT POWER EXP LN LOG LOG10 "
    "PI SIN COS COMBIN SUM SUMSQ PRODUCT SUMPRODUCT MMULT MINVERSE MDETERM TRANSPOSE "
    # Conditional totals
    "SUMIF SUMIFS COUNTIF COUNTIFS AVERAGEIF AVERAGEIFS MAXIFS MINIFS "
    # Statistics
    "COUNT COUNTA COUNTBLANK AVERAGE MEDIAN GEOMEAN MIN MAX LARGE SMALL RANK RANK.EQ RANK.AVG FREQUENCY "
    "PERCENTILE PERCENTILE.INC QUARTILE QUARTILE.INC STDEV STDEV.S STDEV.P VAR VAR.S VAR.P SKEW KURT "
    "CORREL COVARIANCE.P COVARIANCE.S SLOPE INTERCEPT RSQ LINEST FISHER T.TEST "
    # Distributions
    "NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV T.DIST T.DIST.2T T.DIST.RT T.INV T.INV.2T CHISQ.DIST.RT CHISQ.INV.RT "
    "F.DIST.RT F.INV.RT POISSON.DIST "
    # Finance
    "PV FV PMT IPMT PPMT NPV IRR MIRR "
    # Dates
    "DATE YEAR MONTH DAY WEEKDAY EDATE EOMONTH "
    # Lookup
    "INDEX MATCH LOOKUP VLOOKUP HLOOKUP XLOOKUP OFFSET INDIRECT ROW ROWS COLUMN COLUMNS "
    # Text
    "CHAR CONCAT CONCATENATE TEXTJOIN LEFT RIGHT MID LEN FIND SEARCH SUBSTITUTE REPT TRIM UPPER LOWER".split()
)


def _has_typed_text(arguments: list[Rendered]) -> bool:
    return any((each.literal or "").startswith(('"', "#")) for each in arguments)


def _has_rare_mode(arguments: list[Rendered]) -> bool:
    modes = [each.literal for each in arguments[4:]]
    return any(mode not in ("", "0", "1", "-1") for mode in modes)


# Uses of a trusted function that the evidence does not cover.
_EXCEPTIONS: dict[str, tuple[str, Callable[[list[Rendered]], bool]]] = {
    name: (use, applies)
    for names, use, applies in (
        ("AND OR AVERAGE COUNT PRODUCT", "with text or an error typed as an argument", _has_typed_text),
        ("SMALL LARGE", "of typed text", lambda arguments: _has_typed_text(arguments[:1])),
        ("VLOOKUP HLOOKUP", "in typed text", lambda arguments: _has_typed_text(arguments[1:2])),
        ("MMULT", "with an omitted argument", lambda arguments: not all(each.pieces for each in arguments)),
        ("XLOOKUP", "with patterns or a binary search", _has_rare_mode),
        ("INDEX", "with an area number", lambda arguments: len(arguments) > 3),
    )
    for name in names.split()
}


def doubt(function: str, arguments: list[Rendered]) -> str | None:
    """What is unverified about a call of a built-in function, in words for a report."""
    if function not in TRUSTED:
        return function
    if function in _EXCEPTIONS and _EXCEPTIONS[function][1](arguments):
        return f"{function} {_EXCEPTIONS[function][0]}"
    return None
