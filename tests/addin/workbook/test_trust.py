"""The evidence for the list of trusted functions.

Each value is worked by hand from the rule that Microsoft's help gives for the function, or comes from the standard
library's `statistics`. The cases dwell on blanks, text, signs and errors, where engines differ.
"""

import datetime
import math
import re
import statistics
from pathlib import Path

import pytest

from quantsheet.addin.cells import ErrorValue
from quantsheet.addin.workbook.formula import evaluate_formula
from quantsheet.addin.workbook.trust import TRUSTED
from quantsheet.templates.kit import portable

X, Y = [2.0, 4.0, 4.0, 10.0], [1.0, 5.0, 2.0, 8.0]
INPUTS = {
    name: [[cell] for cell in cells]
    for name, cells in {
        "x": [2.0, None, 4.0, "9", 4.0, True, 10.0],  # X, among cells that a range does not count
        "y": [1.0, 7.0, 5.0, 3.0, 2.0, 6.0, 8.0],  # Y beside X
        "kinds": ["ab", "B", "b", "Abc", None, "c", "b"],
        "blank": [None],
        "broken": [1.0, ErrorValue("#N/A"), 3.0],
    }.items()
} | {"grid": [[1.0, "a", 10.0], [3.0, "b", 30.0], [5.0, "c", None]]}
NORMAL = statistics.NormalDist()
STANDARD = [(value - 5) / statistics.stdev(X) for value in X]
LEAP_DAY = 45351  # Thursday, 29 February 2024
NA, DIV, NUM, VALUE, REF = "#N/A", "#DIV/0!", "#NUM!", "#VALUE!", "#REF!"

EVIDENCE = {
    # Logic and information
    "AND(x)": True, "AND(1,0)": False, "AND(kinds)": VALUE, "OR(0,blank,2)": True, "OR(TRUE,NA())": NA,
    "NOT(0)": True, "NOT(2)": False, "TRUE()": True, "FALSE()": False,
    "IF(blank,1,2)": 2, "IF(0,1)": False, "IF(1,,2)": 0, "IF(1,2,1/0)": 2, "IF(NA(),1,2)": NA, 'IF("a",1,2)': VALUE,
    "SUM(IF(y>5,y))": 21, 'IF(blank="",1,2)': 1,
    "IFS(0,1,2,3)": 3, "IFS(0,1)": NA, 'SWITCH("B","a",1,"b",2)': 2, "SWITCH(3,1,2,9)": 9, "SWITCH(3,1,2)": NA,
    "IFERROR(1/0,7)": 7, "IFERROR(2,7)": 2, "SUM(IFERROR(broken,10))": 14, "IFNA(NA(),7)": 7, "IFNA(1/0,7)": DIV,
    "CHOOSE(2.9,1,2,3)": 2, "CHOOSE(4,1,2,3)": VALUE, 'N("7")': 0, "N(TRUE)": 1, "N(NA())": NA,
    "ISBLANK(blank)": True, 'ISBLANK("")': False, "ISERR(NA())": False, "ISERR(1/0)": True, "ISERROR(NA())": True,
    "ISLOGICAL(1)": False, "ISLOGICAL(1=1)": True, "ISNA(1/0)": False, "ISNA(NA())": True,
    'ISNUMBER("1")': False, "ISNUMBER(blank)": False, "ISNUMBER(0)": True, 'ISTEXT("")': True, "ISTEXT(blank)": False,
    # Arithmetic
    "ABS(-2)": 2, 'ABS("a")': VALUE, "SIGN(-0.1)": -1, "SIGN(blank)": 0, "INT(-8.9)": -9, "TRUNC(-8.96,1)": -8.9,
    "MOD(-3,2)": 1, "MOD(3,-2)": -1, "MOD(1,0)": DIV,
    "ROUND(2.5,0)": 3, "ROUND(-1.475,2)": -1.48, "ROUND(1.005,2)": 1.01, "ROUND(626.3,-2)": 600,
    "ROUNDUP(-3.14159,1)": -3.2, "ROUNDUP(0.1+0.2,1)": 0.3, "ROUNDDOWN(-3.19,1)": -3.1, "ROUNDDOWN(4.35*100,0)": 435,
    "CEILING(-2.5,2)": -2, "CEILING(2.5,-2)": NUM, "FLOOR(-2.5,2)": -4, "FLOOR(3.7,2)": 2,
    "CEILING.MATH(-5.5,2,-1)": -6, "CEILING.MATH(6.7)": 7, "FLOOR.MATH(-8.1,2)": -10,
    "SQRT(16)": 4, "SQRT(-1)": NUM, "POWER(4,1.5)": 8, "POWER(-8,0.5)": NUM, "EXP(1)": math.e, "EXP(1000)": NUM,
    "LN(EXP(3))": 3, "LN(0)": NUM, "LOG(8,2)": 3, "LOG(100)": 2, "LOG10(1000)": 3, "LOG10(-1)": NUM,
    "SIN(PI()/6)": 0.5, "COS(PI()/3)": 0.5, "COMBIN(8.9,2)": 28, "COMBIN(2,3)": NUM,
    "SUM(x)": 20, 'SUM("5",TRUE)': 6, "SUM(broken)": NA, "SUMSQ(x)": 136, "PRODUCT(x)": 320, "PRODUCT(blank)": 0,
    "SUMPRODUCT(x,y)": 110, "SUMPRODUCT(x,broken)": VALUE, 'SUMPRODUCT((kinds="b")*y)': 20,
    "INDEX(MMULT({1,2;3,4},{1;1}),2)": 7, "MMULT({1,2},{1,2})": VALUE, "INDEX(MINVERSE({4,-1;2,0}),2,2)": 2,
    "MINVERSE({1,1;1,1})": NUM, "MDETERM({3,6;1,1})": -3, "MDETERM({1,2})": VALUE, "INDEX(TRANSPOSE(grid),2,3)": "c",
    # Conditional totals
    'SUMIF(kinds,"b",y)': 20, 'SUMIF(kinds,"a*",y)': 4, 'SUMIF(y,">=7")': 15, 'SUMIFS(y,kinds,"b",y,"<>5")': 15,
    'COUNTIF(kinds,"?")': 4, 'COUNTIF(kinds,"<>b")': 4, 'COUNTIF(kinds,"")': 1, 'COUNTIF(x,">3")': 3,
    'COUNTIFS(kinds,"B",y,">"&5)': 2, 'AVERAGEIF(kinds,"a*",y)': 2, 'AVERAGEIF(y,">9")': DIV,
    'AVERAGEIFS(x,y,">4")': 7, 'MAXIFS(y,kinds,"a*")': 3, 'MAXIFS(y,kinds,"z")': 0, 'MINIFS(y,kinds,"b")': 5,
    # Statistics
    "COUNT(x)": 4, "COUNT(broken)": 2, "COUNTA(x)": 6, "COUNTA(broken)": 3, "COUNTBLANK(x)": 1,
    "AVERAGE(x)": 5, "AVERAGE(kinds)": DIV, "MEDIAN(x)": 4, "MEDIAN(1,2,3,9)": 2.5, "GEOMEAN(x)": 320**0.25,
    "GEOMEAN(0,1)": NUM, "MIN(x)": 2, "MIN(kinds)": 0, "MAX(x)": 10, "MAX(broken)": NA,
    "LARGE(x,2)": 4, "LARGE(x,5)": NUM, "SMALL(x,1)": 2, "SMALL(x,0)": NUM,
    "RANK(4,x)": 2, "RANK(3,x)": NA, "RANK.EQ(10,x,1)": 4, "RANK.AVG(4,x)": 2.5,
    "INDEX(FREQUENCY(x,{2;4}),2)": 2, "INDEX(FREQUENCY(x,{2;4}),3)": 1,
    "PERCENTILE(x,0.9)": 8.2, "PERCENTILE.INC(x,0.25)": 3.5, "PERCENTILE.INC(x,1.1)": NUM,
    "QUARTILE(x,3)": 5.5, "QUARTILE.INC(x,1.9)": 3.5, "QUARTILE.INC(x,5)": NUM,
    "STDEV(x)": 12**0.5, "STDEV.S(x)": 12**0.5, "STDEV.S(1)": DIV, "STDEV.P(x)": 3,
    "VAR(x)": 12, "VAR.S(x)": 12, "VAR.P(x)": 9, "VAR.P(1E+9+1,1E+9+3)": 1,
    "SKEW(x)": 4 / 6 * sum(z**3 for z in STANDARD), "SKEW(1,2)": DIV,
    "KURT(x)": 20 / 6 * sum(z**4 for z in STANDARD) - 27 / 2, "KURT(1,2,3)": DIV,
    "CORREL(x,y)": statistics.correlation(X, Y), "CORREL({1,1},{1,2})": DIV,
    "RSQ(y,x)": statistics.correlation(X, Y) ** 2,
    "COVARIANCE.S(x,y)": statistics.covariance(X, Y), "COVARIANCE.P(x,y)": statistics.covariance(X, Y) * 3 / 4,
    "SLOPE(y,x)": statistics.linear_regression(X, Y).slope, "SLOPE({1,2},{1,2,3})": NA,
    "INTERCEPT(y,x)": statistics.linear_regression(X, Y).intercept,
    "INDEX(LINEST({3;5;6;9},{1;2;3;4}),1,1)": 1.9, "INDEX(LINEST({2;4},{1;2},FALSE),1,1)": 2,
    "INDEX(LINEST({3;5;6;9},{1;2;3;4},TRUE,TRUE),3,1)": 9.5**2 / (5 * 18.75),
    "FISHER(0.5)": math.log(3) / 2, "FISHER(1)": NUM, "T.TEST({1,3},{1,1},2,1)": 0.5, "T.TEST(x,y,3,1)": NUM,
    # Distributions. With one degree of freedom t is Cauchy's law; with two, chi-squared is exponential.
    "NORM.DIST(42,40,2,TRUE)": NORMAL.cdf(1), "NORM.DIST(42,40,2,FALSE)": NORMAL.pdf(1) / 2, "NORM.DIST(1,0,0,1)": NUM,
    "NORM.INV(0.995,1,2)": 1 + 2 * NORMAL.inv_cdf(0.995), "NORM.S.DIST(-6,TRUE)": math.erfc(6 / 2**0.5) / 2,
    "NORM.S.INV(1E-9)": NORMAL.inv_cdf(1e-9), "NORM.S.INV(1)": NUM,
    "T.DIST(-1,1,TRUE)": 0.25, "T.DIST(1,1,FALSE)": 0.5 / math.pi, "T.DIST(1,0.5,TRUE)": NUM, "T.DIST.RT(-1,1)": 0.75,
    "T.DIST.2T(1,1)": 0.5, "T.DIST.2T(-1,1)": NUM, "T.INV(0.25,1)": -1, "T.INV.2T(0.5,1)": 1, "T.INV.2T(0,1)": NUM,
    "CHISQ.DIST.RT(4,2)": math.exp(-2), "CHISQ.DIST.RT(-1,2)": NUM, "CHISQ.INV.RT(0.5,2)": math.log(4),
    "F.DIST.RT(2,2,4)": 0.25, "F.INV.RT(0.25,2,4)": 2, "F.INV.RT(2,2,4)": NUM,
    "POISSON.DIST(2.9,3,FALSE)": 4.5 * math.exp(-3), "POISSON.DIST(1,3,TRUE)": 4 * math.exp(-3),
    # Finance
    "PV(0.1,2,-121)": 210, "PV(0,2,-5,-1)": 11, "PV(0.1,2,-110,,1)": 210, "FV(0.1,2,-100)": 210,
    "FV(0.1,2,0,-100,1)": 121, "PMT(0.1,2,210)": -121, "PMT(0.1,2,210,0,1)": -110, "PMT(0,4,100)": -25,
    "IPMT(0.1,2,2,210)": -11, "IPMT(0.1,3,2,210)": NUM, "PPMT(0.1,2,2,210)": -110,
    "NPV(1,x)": 1 + 1 + 0.5 + 0.625, "NPV(0.1,110,121)": 200,
    "IRR({-100,60,72})": 0.2, "IRR({-100,60,72},0.5)": 0.2, "IRR(y)": NUM, "MIRR({-100,50,89},0.3,0.1)": 0.2,
    # Dates
    "DATE(2024,2,29)": LEAP_DAY, "DATE(2023,15,0)": LEAP_DAY, "DATE(124,2,29)": LEAP_DAY, "DATE(-1,1,1)": NUM,
    f"YEAR({LEAP_DAY})": 2024, f"MONTH({LEAP_DAY}.9)": 2, f"DAY({LEAP_DAY})": 29, "DAY(-1)": NUM,
    f"WEEKDAY({LEAP_DAY})": 5, f"WEEKDAY({LEAP_DAY},2)": 4, f"WEEKDAY({LEAP_DAY},3)": 3,
    f"EDATE({LEAP_DAY},12)": LEAP_DAY + 365, f"EOMONTH({LEAP_DAY},-1)": LEAP_DAY - 29,
    # Lookup
    "INDEX(grid,2,3)": 30, "INDEX(grid,3,3)": 0, "INDEX(grid,4,1)": REF, "SUM(INDEX(grid,0,1))": 9,
    "SUM(INDEX(grid,2,0))": 33, "INDEX(y,2.9)": 7, "INDEX({4,5,6},2)": 5,
    'MATCH("b",kinds,0)': 2, 'MATCH("a?c",kinds,0)': 4, "MATCH(9,x,0)": NA, "MATCH(4,{1,3,5})": 2,
    "MATCH(4,{5,3,1},-1)": 1, "MATCH(TRUE,INDEX(y>6,0),0)": 2,
    "LOOKUP(4,grid)": 30, "LOOKUP(0,{1,2},{3,4})": NA,
    "VLOOKUP(4,grid,2)": "b", "VLOOKUP(4,grid,2,FALSE)": NA, "VLOOKUP(3,grid,4,0)": REF, "VLOOKUP(0,grid,2)": NA,
    'HLOOKUP("A",grid,3,FALSE)': "c", "HLOOKUP(2,{1,3;7,8},2)": 7,
    'XLOOKUP("b",kinds,y)': 7, 'XLOOKUP("b",kinds,y,,0,-1)': 8, 'XLOOKUP("z",kinds,y,0)': 0,
    'XLOOKUP("a*",kinds,y)': NA,
    "XLOOKUP(4,y,kinds,,-1)": "Abc", "SUM(OFFSET(y,1,0,2))": 12, "OFFSET(y,-1,0,1,1)": REF,
    'SUM(INDIRECT("y"))': 32, 'INDIRECT("no such")': REF,
    "ROW(INDEX(grid,2,3))": 2, "SUM(ROW(y))": 28, "COLUMN(INDEX(grid,2,3))": 3, "ROWS(y)": 7, "COLUMNS({1,2})": 2,
    # Text
    'CONCAT(grid,"!")': "1a103b305c!", 'CONCATENATE("a",blank,1.5,TRUE)': "a1.5TRUE",
    '"a"&blank&TRUE&1E+21': "aTRUE1E+21",
    'TEXTJOIN("-",TRUE,kinds)': "ab-B-b-Abc-c-b", 'TEXTJOIN("-",FALSE,"a",blank,"b")': "a--b",
    'LEFT("żółw",2)': "żó", 'LEFT("a",-1)': VALUE, 'RIGHT("żółw")': "w", "RIGHT(125,9)": "125",
    'MID("żółw",2,2)': "ół", 'MID("a",5,1)': "", 'MID("a",0,1)': VALUE, 'LEN("żółw ")': 5, "LEN(blank)": 0,
    'FIND("b","Bżb")': 3, 'FIND("z","a")': VALUE, 'SEARCH("b?d","aBcd")': 2, 'SEARCH("a","aba",2)': 3,
    'SUBSTITUTE("aAa","a","b")': "bAb", 'SUBSTITUTE("aAa","a","b",2)': "aAb", 'REPT("ab",2.9)': "abab",
    'TRIM("  a   b ")': "a b", 'UPPER("aż")': "AŻ", 'LOWER("AŻ")': "aż",
    "CHAR(10)": "\n", "CHAR(65.9)": "A", "CHAR(0)": VALUE, "CHAR(256)": VALUE,
    # Volatile
    "AND(RAND()>=0,RAND()<1)": True, "RANDBETWEEN(3,3)": 3, "ABS(NOW()-TODAY()-0.5)<=0.5": True,
}  # fmt: skip


def answer(formula):
    found = evaluate_formula(formula, INPUTS)
    [[cell]] = found.rows
    assert not found.notes and not found.refusal
    return cell.code if isinstance(cell, ErrorValue) else cell


@pytest.mark.parametrize("formula", EVIDENCE)
def test_a_trusted_function_follows_excels_rule(formula):
    found, expected = answer(formula), EVIDENCE[formula]
    assert found == (expected if isinstance(expected, str | bool) else pytest.approx(expected, rel=1e-9, abs=0))
    assert isinstance(found, bool) == isinstance(expected, bool)


def test_today_is_today():
    assert answer("TODAY()") == pytest.approx((datetime.date.today() - datetime.date(1899, 12, 30)).days, abs=1)


def test_every_trusted_function_has_evidence():
    assert {name for formula in EVIDENCE for name in re.findall(r"([A-Z][A-Z.\d]*)\(", formula)} == TRUSTED


def test_templates_use_only_trusted_functions():
    assert portable.CLASSIC | portable.NEWER <= TRUSTED


@pytest.mark.parametrize("formula", ["BESSELJ(1,1)", 'AVERAGE(1,"a")', "XLOOKUP(1,y,y,,0,2)", "INDEX(y,1,1,1)"])
def test_anything_else_is_called_unverified(formula):
    [note] = evaluate_formula(formula, INPUTS).notes
    assert "unverified" in note and formula.partition("(")[0] in note


def test_the_manual_lists_the_trusted_functions():
    manual = (Path(__file__).parents[3] / "docs" / "calc.md").read_text(encoding="utf-8")
    assert ", ".join(sorted(TRUSTED)) in " ".join(manual.split())
