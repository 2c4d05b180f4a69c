from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    WHOLE,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
)
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.synthetic_measure_m.formulas import measure_m, measure_q, sector_means
from quantsheet.templates.studies.synthetic_measure_m.paper import PAPER

RATIOS = {1: "data", 2: "second_year", 3: "third_year"}
SHOWN = "IF(in_year=3,in_third_year,IF(in_year=2,in_second_year,in_data))"
TWO_DECIMALS = {"Rank": WHOLE, "*": DECIMAL_2}


def verdict(m: str) -> str:
    return f'IF({m}>0,"sound",IF({m}<0,"weak","neutral"))'


def by_year(measure: str, number: int) -> Columns:
    """The first year's firms, blank in a year that lacks one."""
    years = {f"Year {n}": f'IFNA(out_{measure}_{n}[Score],"")' for n in RATIOS}
    return Columns(
        measure,
        f"Table {number}. {measure} by year",
        {"Firm": "in_data[1]", **years},
        lookup=True,
        formats=TWO_DECIMALS,
        shades=[Highlight("@<0", "bad")] if measure == "m" else [],
    )


def by_sector(measure: str, number: int) -> Columns:
    means = {n: sector_means(f"out_{measure}_{n}", "in_sectors") for n in RATIOS}
    years = {f"Year {n}": f'IFNA(TABLE_VALUES({means[n]},2,out_{measure}_sectors[Sector]),"")' for n in RATIOS}
    return Columns(
        f"{measure}_sectors",
        f"Table {number}. Mean {measure} by sector",
        {"Sector": f"TABLE_VALUES({means[1]},1)", **years},
        formats=TWO_DECIMALS,
        needs=["sectors"],
    )


def ranking(measure: str, number: int, year: int) -> Result:
    ratios = f"in_{RATIOS[year]}"
    formula = (
        measure_q(ratios, "in_directions")
        if measure == "q"
        else measure_m(ratios, "in_directions", "in_critical", year)
    )
    title = f"Table {number}. Year {year}"
    return Result(f"{measure}_{year}", title, formula, "rows", formats=TWO_DECIMALS, needs=[RATIOS[year]])


def year_option(name: str, label: str) -> Options:
    return Options("Options", [Option(name, label, 3, choices=(1, 2, 3), blank_means="1", goes_with="data")])


DATA = [
    *(
        Sheet(
            f"Year {n}",
            f"The firms' ratios in year {n}",
            [
                Input(
                    name,
                    f"Table 1. Firms by ratios, year {n}",
                    f"ratios-{2009 + n}.csv",
                    "both",
                    goes_with=None if n == 1 else "data",
                )
            ],
            note=f"The example is {2009 + n}, with ROE and ROA in per cent."
            + " This year may be left empty." * (n > 1),
        )
        for n, name in RATIOS.items()
    ),
    Sheet(
        "Criteria",
        "Directions, critical values and sectors",
        [
            shared.DIRECTIONS,
            Input(
                "critical",
                "Critical values",
                "critical-values.csv",
                goes_with="data",
                note="A column per year, in the ratios' own units; none may be 0.",
            ),
            Input("sectors", "Sectors", "sectors.csv", goes_with="data", note="It may be left empty."),
        ],
        note="Variables and firms are matched to those of each year by name, so their order does not matter.",
    ),
]

MEASURES = [
    Sheet(
        "Measure q",
        "Each firm against its peers",
        [by_year("q", 2), by_sector("q", 3), *(ranking("q", 4, n) for n in RATIOS)],
        note="q is the sum of the ratios, each scaled from 0 to 1 over the year's firms, so years are not comparable. "
        "Table 2 lists the firms of the first year.",
    ),
    Sheet(
        "Measure m",
        "Each firm against the critical values",
        [by_year("m", 5), by_sector("m", 6), *(ranking("m", 7, n) for n in RATIOS)],
        note="m is the mean relative distance from the critical values: above 0 is sound, below 0 (red) is weak. "
        "Table 5 lists the firms of the first year.",
        needs=["critical"],
    ),
    Sheet(
        "Terms of m",
        "What makes a firm sound or weak",
        [
            year_option("year", "Year shown"),
            Columns(
                "verdicts",
                "Verdicts",
                {"Firm": "out_terms[Object]", "Verdict": verdict("out_terms[Score]")},
                shades=[Highlight('@="weak"', "bad")],
            ),
            shared.scaled(
                "terms",
                "Each ratio's part of m",
                measure_m(SHOWN, "in_directions", "in_critical", "in_year", "contributions"),
                centre=0,
            ),
        ],
        note="m has no bounds, so a high return earned through debt can outweigh weak liquidity.",
        needs=["critical"],
    ),
    Sheet(
        "Terms of q",
        "The scaled ratios that add up to q",
        [shared.scaled("scaled", "Scaled values", f'NORMALIZE({SHOWN},in_directions,"minmax")')],
        note="For the year chosen on the sheet Terms of m.",
    ),
]

AGREEMENT = [
    Sheet(
        "Agreement",
        "The two measures compared",
        [
            Cells(
                "years",
                "All firms, by year",
                [
                    ["Year", "Mean q", "Mean m", "Weak firms", "Spearman", "Kukuła"],
                    *(
                        [
                            f"Year {n}",
                            f"=AVERAGE(out_q_{n}[Score])",
                            f"=AVERAGE(out_m_{n}[Score])",
                            f"=SUMPRODUCT(1*(out_m_{n}[Score]<0))",
                            *(f"={shared.of_pair(f'out_both_{n}', measure)}" for measure in ("Spearman", "Kukuła")),
                        ]
                        for n in RATIOS
                    ),
                ],
                formats={"Weak firms": WHOLE, "Mean*": DECIMAL_2, "*": DECIMAL_4},
            ),
            Chart("m by firm and year", "column", "out_m", "Firm", "m"),
            Chart("q against m in year 1", "scatter", [Series("out_both_1[q]", "out_both_1[m]")], "m", "q"),
            *(
                Columns(
                    f"both_{n}",
                    f"Year {n}",
                    {"Firm": f"out_m_{n}[Object]", "q": f"out_q_{n}[Score]", "m": f"out_m_{n}[Score]"},
                    lookup=True,
                    formats=TWO_DECIMALS,
                )
                for n in RATIOS
            ),
        ],
    ),
    Sheet(
        "Shifts",
        "Ranks by q and by m",
        [
            Result(
                f"shifts_{n}",
                f"Year {n}",
                f'TABLE_COLUMNS(RANK_AGREEMENT(out_both_{n},"show=shifts"),"q,m,First minus second")',
                "rows",
                shades=[ColourScale(0, ["First*"])],
            )
            for n in RATIOS
        ],
        note="A positive difference: the firm stands better by m than by q.",
    ),
]

ONE_FIRM = Sheet(
    "One firm",
    "Is a single firm sound?",
    [
        year_option("firm_year", "Critical values of year"),
        Cells(
            "firm_verdict",
            "Result",
            [
                ["Measure", "Value"],
                ["m", "=INDEX(out_firm_terms,ROWS(out_firm_terms),2)"],
                ["Verdict", "=" + verdict("out_firm_verdict[m, Value]")],
            ],
        ),
        Input("firm", "Its ratios", "one-firm.csv", goes_with="data"),
        Result(
            "firm_terms",
            "Each ratio's part of m",
            "TRANSPOSE("
            + measure_m("TRANSPOSE(in_firm)", "in_directions", "in_critical", "in_firm_year", "contributions")
            + ")",
            "rows",
            formats={"*": DECIMAL_4},
        ),
    ],
    note="m needs no peers. The example is Bakoma in 2012.",
    needs=["firm", "critical"],
)

STUDY = Study(
    title="Financial condition by two synthetic measures",
    field="ranking",
    question="Is each firm sound by fixed critical values, where does it stand among its peers, and do the two "
    "rankings agree?",
    citation='Sławomir Lisek, "Analiza porównawcza wyników uzyskanych za pomocą miar syntetycznych: m oraz przy '
    'zastosowaniu metody unitaryzacji zerowanej".',
    data="The paper's own: four ratios of 15 Polish food processors in 2010-2012. The paper does not list the sectors; "
    "they are model-labelled, with the first eight firms as dairies, which reproduces its means by sector.",
    errata=[
        "The comment under Table 3 swaps the sectors: fruit and vegetable processors lead in 2010 and 2011, and "
        "dairies in 2012."
    ],
    sheets=[*DATA, *MEASURES, *AGREEMENT, ONE_FIRM],
    paper=PAPER,
    checks=[
        shared.DIRECTIONS_GIVEN,
        shared.objects_named("out_scaled[#headings]"),
        Check("No ratio is constant in the first year.", "NOT(out_q_1[#has constant])"),
    ],
)
