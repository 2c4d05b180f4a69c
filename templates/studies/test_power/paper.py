"""The printed tables, whose distributions are not given, judged by their own sampling error."""

from quantsheet.templates.kit import DECIMAL_4, P_VALUE, Cells, Figure, Figures, Paper, Printed, Result

RIVALS = {"lognormal": "Lognormal", "gamma": "Gamma", "singh_maddala": "Singh-Maddala"}
ALPHAS = ("0.05", "0.01")

_COLUMNS = {f"{rival} {alpha}": alpha for rival in RIVALS.values() for alpha in ALPHAS}
_NOMINAL = "{" + ",".join(_COLUMNS.values()) + "}"
_TRIALS = (1_000, 10_000)
_RATES = {"Proportion": "0.000", "Standard error": DECIMAL_4, "p-value": P_VALUE}
# A rate from R trials has variance α(1 - α)/R. The Singh-Maddala columns are left out, as their test is oversized.
_UNIT_VARIANCES = "+".join(
    f"SUMSQ(paper_table_1[{heading}]-{alpha})/({alpha}*(1-{alpha}))" for heading, alpha in list(_COLUMNS.items())[:4]
)

PAPER = Paper(
    [
        Printed("table_1", "Table 1. Size, as printed", "table-1.csv", formats={"* 0.0?": "0.000"}),
        Cells(
            "means",
            "Its means",
            [["Measure", *_COLUMNS], ["Mean", *(f"=AVERAGE(paper_table_1[{heading}])" for heading in _COLUMNS)]],
            formats={"*": DECIMAL_4},
        ),
        Cells(
            "significant",
            "Its 60 sizes against their levels",
            [
                ["Trials", "Differ at 5%", "Expected by chance"],
                *(
                    [n, f"=SUMPRODUCT(1*(out_sizes_{n}[p-value]<0.05))", f"=0.05*COUNT(out_sizes_{n}[z])"]
                    for n in _TRIALS
                ),
            ],
        ),
        Printed(
            "table_2",
            "Table 2. Power, as printed",
            "table-2.csv",
            note="Lognormal at 300 lies below the row for 200 by more than noise: a slip of print or of the copy used.",
        ),
        Figures(
            "Figures in the text",
            [
                Figure("Replications", "10000", f"40/({_UNIT_VARIANCES})", "differs"),
                Figure("Highest power, per cent", "1000", "100*MAX(out_powers[Proportion])", "erratum"),
            ],
            note="The replications are those that the scatter of Table 1's first four columns implies.",
        ),
    ],
    workings=[
        *(
            Result(
                f"sizes_{n}",
                f"Table 1 against its levels, with {n:,} trials",
                f"PROPORTION_TEST(paper_table_1,{n},{_NOMINAL})",
                formats=_RATES,
            )
            for n in _TRIALS
        ),
        Result(
            "powers",
            "Table 2 per thousand, with Wilson limits for 1,000 trials",
            "PROPORTION_TEST(IF(ISNUMBER(paper_table_2),paper_table_2/{1,1000,1000,1000,1000,1000,1000},paper_table_2),1000)",
            formats=_RATES,
        ),
    ],
    note="The paper does not give the distributions that it sampled from, so its rates cannot be recomputed.",
)
