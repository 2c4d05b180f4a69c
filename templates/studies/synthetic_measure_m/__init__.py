from dataclasses import replace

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
from quantsheet.templates.kit.blocks import Block
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.synthetic_measure_m.formulas import measure_m, measure_q
from quantsheet.templates.studies.synthetic_measure_m.paper import PAPER
from quantsheet.templates.studies.synthetic_measure_m.summary import FACTS, SCORES, SUMMARY

RATIOS = {1: "data", 2: "second_year", 3: "third_year"}
SHOWN = "IF(in_year=3,in_third_year,IF(in_year=2,in_second_year,in_data))"
TWO_DECIMALS = {"Rank": WHOLE, "*": DECIMAL_2}


def verdict(m: str) -> str:
    return f'IF({m}>0,"sound",IF({m}<0,"weak","neutral"))'


def critical(year: int | str) -> str:
    """A single column of critical values serves every year."""
    return f"TABLE_COLUMNS(in_critical,IF(COLUMNS(in_critical)=2,1,{year}))"


def by_year(measure: str, number: int) -> Columns:
    """The first year's firms, blank in a year that lacks one."""
    firms = "out_q_1[Object]"
    later = {f"Year {n}": f'IFNA(TABLE_VALUES(out_{measure}_{n},"Score",{firms}),"")' for n in (2, 3)}
    return Columns(
        measure,
        f"Table {number}. {measure} by year",
        {"Firm": firms, "Year 1": f"out_{measure}_1[Score]", **later},
        formats=TWO_DECIMALS,
        shades=[Highlight("@<0", "bad")] if measure == "m" else [],
    )


def by_sector(measure: str, number: int) -> Columns:
    def means(year: int) -> str:
        belongs = f"1*(out_sector_list[Group]=TRANSPOSE(out_sectors_{year}[Sector]))"
        scores = f"out_{measure}_{year}[Score]"
        return f'IFERROR(MMULT({belongs},{scores})/MMULT({belongs},1+0*{scores}),"")'

    return Columns(
        f"{measure}_sectors",
        f"Table {number}. Mean {measure} by sector",
        {"Sector": "out_sector_list[Group]", **{f"Year {n}": means(n) for n in RATIOS}},
        formats=TWO_DECIMALS,
    )


def year_workings(year: int) -> list[Block]:
    """All list the firms in the order of the year's data."""
    ratios, q, m = f"in_{RATIOS[year]}", f"out_q_{year}", f"out_m_{year}"
    firms, needs = f"{q}[Object]", [RATIOS[year]]
    compared = {"Firm": firms, "q": f"{q}[Score]", "Rank by q": f"{q}[Rank]", "m": f"{m}[Score]"}
    compared |= {"Rank by m": f"{m}[Rank]", "Difference": f"{q}[Rank]-{m}[Rank]", "Verdict": verdict(f"{m}[Score]")}
    return [
        Result(f"q_{year}", f"q in year {year}", measure_q(ratios, "in_directions"), "rows", needs=needs),
        Result(
            f"m_{year}",
            f"m in year {year}",
            measure_m(ratios, "in_directions", critical(year)),
            "rows",
            needs=[*needs, "critical"],
        ),
        Columns(f"both_{year}", f"Year {year}", {"Firm": f"{m}[Object]", "q": f"{q}[Score]", "m": f"{m}[Score]"}),
        shared.pairs(f"out_both_{year}", f"pairs_{year}"),
        Columns(f"compared_{year}", f"Year {year}", compared),
        Columns(
            f"sectors_{year}",
            f"Sectors in year {year}",
            {"Firm": firms, "Sector": shared.compared_with("in_sectors", firms)},
            needs=["sectors"],
        ),
    ]


def year_option(name: str, label: str) -> Options:
    latest = "IF(COUNTA(in_third_year)>0,3,IF(COUNTA(in_second_year)>0,2,1))"
    return Options(
        "Options",
        [Option(name, label, choices=(1, 2, 3), note="Blank: the latest", blank_means=latest, goes_with="data")],
    )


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
            note=f"{{example_{name}:The example is {2009 + n}, with ROE and ROA in per cent. |}}"
            + "This year may be left empty." * (n > 1),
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
                note="A column per year or one for all, in the ratios' own units; none may be 0.",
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
        [by_year("q", 2), by_sector("q", 3), SCORES],
        note="q is the sum of the ratios, each scaled from 0 to 1 over the year's firms, so years are not comparable. "
        "The firms listed are those of the first year.",
    ),
    Sheet(
        "Measure m",
        "Each firm against the critical values",
        [by_year("m", 5), by_sector("m", 6)],
        note="m is the mean relative distance from the critical values: above 0 is sound, below 0 (red) is weak. "
        "The firms listed are those of the first year.",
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
                reported=False,
            ),
            shared.scaled(
                "terms",
                "Each ratio's part of m in {year_name:label}",
                measure_m(SHOWN, "in_directions", critical("in_year"), "contributions"),
                centre=0,
                reported=True,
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
                            *(f"={shared.of_pair(measure, f'pairs_{n}')}" for measure in ("Spearman", "Kukuła")),
                        ]
                        for n in RATIOS
                    ),
                ],
                formats={"Weak firms": WHOLE, "Mean*": DECIMAL_2, "*": DECIMAL_4},
            ),
            Chart(
                "m by firm and year{many:, for the ten best and the ten last of year 1|}",
                "bar",
                "out_m_ends",
                "Firm",
                "m",
            ),
            Chart(
                "q against m in year 1",
                "scatter",
                [Series("out_both_1[q]", "out_both_1[m]", labels="out_both_1[Firm]")],
                "m, against the critical values",
                "q, against the peers",
            ),
        ],
    ),
    Sheet(
        "Shifts",
        "Ranks by q and by m",
        [
            Result(
                f"shifts_{n}",
                f"Tables 4 and 7. Year {n}",
                f'TABLE_SORT(out_compared_{n},"q")',
                "rows",
                formats={"q": DECIMAL_2, "m": DECIMAL_2, "*": WHOLE},
                shades=[ColourScale(0, ["Difference"]), Highlight('@="weak"', "bad", ["Verdict"])],
            )
            for n in RATIOS
        ],
        note="A positive difference: the firm stands better by m than by q.",
    ),
]

WORKINGS = shared.workings_sheet(
    *(block for year in RATIOS for block in year_workings(year)),
    replace(
        shared.working("sector_list", "Sectors", f'GROUP_STATS({shared.score_column("out_q_1")},in_sectors,"count")'),
        needs=["sectors"],
    ),
    replace(
        shared.working(
            "m_ends", "m at the top and the bottom", f'TABLE_SORT(out_m,"Year 1","max",{shared.AT_EACH_END})'
        ),
        needs=["critical"],
    ),
    shared.working("shown", "q in the year shown", measure_q(SHOWN, "in_directions")),
    *shared.halves("out_shown"),
)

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
        Input("firm", "One firm's ratios", "one-firm.csv", goes_with="data"),
        Result(
            "firm_terms",
            "Each ratio's part of m",
            "TRANSPOSE("
            + measure_m("TRANSPOSE(in_firm)", "in_directions", critical("in_firm_year"), "contributions")
            + ")",
            "rows",
            formats={"*": DECIMAL_4},
        ),
    ],
    note="m needs no peers.{example_firm: The example is Bakoma in 2012.|}",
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
    sheets=[*DATA, *MEASURES, *AGREEMENT, ONE_FIRM, WORKINGS],
    paper=PAPER,
    checks=[
        *shared.input_checks("out_scaled[#headings]"),
        Check(
            "No ratio is constant in the first year.",
            "NOT(out_q_1[#has constant])",
            "A ratio is the same for all firms in the first year, so it enters m but not q. Check the input data.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The measure q sets a firm against its peers: it is the sum of its ratios, each scaled from 0 for the "
    "year's worst firm to 1 for the best. Lisek's measure m sets it against fixed critical values: it is the mean of "
    "the ratios' relative distances from them, turned so that more is better. A firm is sound if m is above 0.",
    synonyms=["financial ratios", "financial health", "scoring", "peer comparison", "kondycja finansowa", "miara m"],
)
