"""The built-in functions that a template may use: those that Excel 2021, Calc 7.4 and the headless engine share."""

CLASSIC = frozenset(
    ["ABS", "AND", "AVERAGE", "AVERAGEIF", "AVERAGEIFS", "CEILING", "CHOOSE", "COLUMN", "COLUMNS", "COMBIN", "CORREL", "COS", "COUNT", "COUNTA", "COUNTIF", "COUNTIFS", "DATE", "DAY", "EDATE", "EOMONTH", "EXP", "FALSE", "FIND", "FISHER", "FLOOR", "FV", "GEOMEAN", "HLOOKUP", "IF", "IFERROR", "INDEX", "INT", "INTERCEPT", "ISBLANK", "ISERROR", "ISLOGICAL", "ISNA", "ISNUMBER", "ISTEXT", "KURT", "LARGE", "LEFT", "LEN", "LN", "LOG", "LOG10", "LOWER", "MATCH", "MAX", "MEDIAN", "MID", "MIN", "MINVERSE", "MMULT", "MOD", "MONTH", "N", "NA", "NOT", "NPV", "OR", "PI", "PMT", "POWER", "PRODUCT", "PV", "RANK", "REPT", "RIGHT", "ROUND", "ROUNDDOWN", "ROUNDUP", "ROW", "ROWS", "RSQ", "SEARCH", "SIGN", "SIN", "SKEW", "SLOPE", "SMALL", "SQRT", "SUBSTITUTE", "SUM", "SUMIF", "SUMIFS", "SUMPRODUCT", "SUMSQ", "TRANSPOSE", "TRIM", "TRUE", "UPPER", "VLOOKUP", "WEEKDAY", "YEAR"]
)
# Files store these with the prefix _xlfn. TEXT and VALUE are absent because they depend on the user's language.
NEWER = frozenset(
    ["CHISQ.DIST.RT", "CHISQ.INV.RT", "CONCAT", "COVARIANCE.P", "COVARIANCE.S", "F.DIST.RT", "F.INV.RT", "IFNA", "MAXIFS", "MINIFS", "NORM.DIST", "NORM.INV", "NORM.S.DIST", "NORM.S.INV", "PERCENTILE.INC", "QUARTILE.INC", "RANK.AVG", "RANK.EQ", "STDEV.P", "STDEV.S", "T.DIST", "T.DIST.2T", "T.DIST.RT", "T.INV", "T.INV.2T", "TEXTJOIN", "VAR.P", "VAR.S"]
)
# Excel refuses a computed array, such as out_x[Heading], where these expect a range: the places of those arguments.
NEED_RANGES = {
    **dict.fromkeys(("AVERAGEIF", "COUNTIF", "COUNTIFS", "SUMIF"), range(0, 255, 2)),
    **dict.fromkeys(("AVERAGEIFS", "MAXIFS", "MINIFS", "SUMIFS"), (0, *range(1, 255, 2))),
    **dict.fromkeys(("RANK", "RANK.AVG", "RANK.EQ"), (1,)),
    **dict.fromkeys(("ROW", "COLUMN"), (0,)),
}
