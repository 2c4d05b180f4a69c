from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    PERCENT,
    WHOLE,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Input,
    Option,
    Options,
    Printed,
    Result,
    Series,
    Sheet,
    Study,
)
from quantsheet.templates.studies.export_shift_share.paper import PAPER
from quantsheet.templates.studies.export_shift_share.summary import FACTS, FIRST, LAST, LEAD, METHOD, SUMMARY

METHODS = ("artige", "classic", "esteban")
SPANS = ("mean", "sum", "static", "static_annual")
MAIN_EFFECTS = ("Competitive", "Structural")
SHARES = {"Rank*": WHOLE, "Period": "General", "*": PERCENT}
ENDS = {"first": FIRST, "last": LAST}
REGION = "=INDEX(out_effects,1,1)"


def shift_share(view: str = "summary", method: str = "in_method", span: str = "in_span") -> str:
    return f'SHIFT_SHARE(in_exports,{method},{span},in_base,"{view}")'


def gdp_in(end: str) -> Result:
    formula = f"TABLE_ROWS(in_gdp,2,{ENDS[end]})"
    return Result(f"gdp_{end}", f"GDP in the {end} year", formula, "rows", needs=["gdp"], quiet=True)


def from_gdp(end: str, column: int) -> str:
    return f"TABLE_VALUES(out_gdp_{end},{column},out_growth[1])"


def exports_in(year: str) -> str:
    """Each country's total over the sections, which leaves out the year and any column of totals."""
    cells = f"TABLE_VALUES(TABLE_ROWS(in_exports,2,{year}),,out_growth[1])"
    return f"MMULT({cells},TRANSPOSE(1*ISNUMBER(MATCH(in_exports[#headings],out_base[1],0))))"


def variant(word: str) -> Result:
    formula = shift_share(method=f'"{word}"') if word in METHODS else shift_share(span=f'"{word}"')
    return Result(f"by_{word}", f"By {word.replace('_', ' ')}", formula, "rows", formats=SHARES, quiet=True)


def variants(words: tuple[str, ...], effects: tuple[str, ...]) -> dict[str, str]:
    columns = {
        f"{effect} by {word.replace('_', ' ')}": f"out_by_{word}[{effect}]" for effect in effects for word in words
    }
    return {REGION: "out_effects[1]", **columns}


DATA = [
    Sheet(
        "Exports",
        "Exports by country, year and section",
        [
            Options(
                "Options",
                [
                    Option("method", "Decomposition", "artige", choices=METHODS),
                    Option("span", "Combine the years by", "mean", choices=SPANS),
                    Option("base", "Compare with", note="Blank: all countries", goes_with="exports"),
                ],
            ),
            Printed("sections", "The sections of the paper and the example", "sections.csv"),
            Input(
                "exports", "Amounts{example: (simulated)|}", "standin-exports.csv", "both", formats={"S*": "#,##0.0"}
            ),
        ],
        note="Country, year, then a column per section; rows in any order. Employment by industry or sales by product "
        "line work the same way. The paper uses the split of Artige and van Neuss.",
    ),
    Sheet(
        "GDP",
        "GDP, and each country's group",
        [
            Input(
                "gdp", "GDP{example_gdp: (simulated)|}", "standin-gdp.csv", goes_with="exports", formats={"GDP": AMOUNT}
            )
        ],
        note="Optional. Country, year, group and GDP in the unit of the exports; only the first and last years count.",
    ),
]

CONTEXT = [
    Sheet(
        "Context",
        "Exports and GDP, from the first year to the last",
        [
            Chart(
                "Figure 1. Growth of exports and of GDP",
                "scatter",
                [Series("out_context[Export growth]", "out_context[GDP growth]", labels="out_context[1]")],
                "GDP growth",
                "Export growth",
            ),
            Cells(
                "correlation",
                "How closely they go together",
                [["Measure", "Value"], ["Correlation", "=CORREL(out_context[Export growth],out_context[GDP growth])"]],
                formats={"*": DECIMAL_2},
            ),
            Chart(
                "Figure 2. Change in exports to GDP", "bar", ["out_context[Change]"], "{region:label}", "Share of GDP"
            ),
            Columns(
                "context",
                "Exports and GDP",
                {
                    REGION: "out_growth[1]",
                    "Group": from_gdp("first", 3),
                    "Export growth": "out_growth[Growth]",
                    "GDP growth": "out_products[Last]/out_products[First]-1",
                    "Exports to GDP at first": "out_totals[First]/out_products[First]",
                    "Exports to GDP at last": "out_totals[Last]/out_products[Last]",
                    "Change": "out_context[Exports to GDP at last]-out_context[Exports to GDP at first]",
                },
                formats={"*": "0.0%"},
            ),
            Columns(
                "groups",
                "Export growth by group",
                {
                    "Group": "out_group_means[1]",
                    "Plain mean": "out_group_means[Growth]",
                    "Pooled": "out_group_means[Last]/out_group_means[First]-1",
                },
                formats={"*": "0.0%"},
            ),
        ],
        needs=["gdp"],
    ),
    Sheet(
        "Sections",
        "Which sections grew fastest in the reference area",
        [
            Chart(
                "Figure 3. Growth above that of all sections together",
                "bar",
                ["out_base[Excess growth]"],
                "Section",
                "Excess growth",
            ),
            Result(
                "base", "From the first year to the last", shift_share("base", span='"static"'), "rows", formats=SHARES
            ),
        ],
    ),
]

EFFECTS = [
    Sheet(
        "Effects",
        "The right sections, or better results within them?",
        [
            LEAD,
            Chart(
                "Figure 5. The structural and the competitive effect",
                "scatter",
                [Series("out_effects[Competitive]", "out_effects[Structural]", labels="out_effects[1]")],
                "Structural effect",
                "Competitive effect",
            ),
            Result(
                "effects",
                "Growth and its effects, {basis}",
                shift_share(),
                "rows",
                headings={"Quadrant": "Signs"},
                formats=SHARES,
                shades=[ColourScale(0, MAIN_EFFECTS)],
            ),
        ],
        note="The structural effect comes from the mix of sections, and the competitive one from growth "
        "within them. With any allocation effect, they add up to the total.",
    ),
    Sheet(
        "Contributions",
        "What each section adds to the effects",
        [
            Result(
                "contributions",
                "By country and section",
                shift_share("sectors"),
                "rows",
                formats=SHARES,
                shades=[ColourScale(0, MAIN_EFFECTS)],
                reported=False,
            )
        ],
        note="Under artige a tiny section weighs as much as a large one, so see whether one decides the result.",
    ),
    Sheet(
        "By year",
        "The effects from each period to the next",
        [
            Options(
                "Options",
                [
                    Option(
                        "country",
                        "Country to chart",
                        "Country E",
                        choices="out_effects[#labels]",
                        blank_means="INDEX(out_effects,2,1)",
                        goes_with="exports",
                    )
                ],
            ),
            Chart(
                "The effects for {country:label}",
                "column",
                [Series(f"out_one_country[{effect}]", "out_one_country[Period]") for effect in MAIN_EFFECTS],
                "{period:label}",
                "Effect",
            ),
            Result("periods", "Every country", shift_share("periods"), "rows", formats=SHARES, reported=False),
        ],
    ),
    Sheet(
        "Variants",
        "How far the answer depends on the method",
        [
            Columns(
                "methods",
                "Three splits",
                variants(METHODS, MAIN_EFFECTS),
                formats=SHARES,
                note="The total effect is the same under every split.",
            ),
            Columns(
                "spans",
                "Four ways to combine the years",
                variants(SPANS, ("Total effect", *MAIN_EFFECTS)),
                formats=SHARES,
                note="mean and static annual give a rate per period; sum and static cover the whole span.",
                reported=False,
            ),
        ],
    ),
]

WORKINGS = Sheet(
    "Workings",
    "The tables behind the charts and the context",
    [
        Result(
            "sorted",
            "Figure 4",
            'TABLE_SORT(TABLE_COLUMNS(out_effects,"Total effect"),2,"max",12)',
            "rows",
            formats=SHARES,
        ),
        Result(
            "one_country",
            "The chosen country",
            "TABLE_ROWS(out_periods,INDEX(out_periods,1,1),in_country)",
            "rows",
            formats=SHARES,
        ),
        Result("growth", "Growth in all", 'TABLE_COLUMNS(SHIFT_SHARE(in_exports),"Growth")', "rows", formats=SHARES),
        *map(variant, (*METHODS, *SPANS)),
        *map(gdp_in, ENDS),
        Columns(
            "products",
            "GDP",
            {"Country": "out_growth[1]", "First": from_gdp("first", 4), "Last": from_gdp("last", 4)},
            formats={"*": AMOUNT},
            needs=["gdp"],
        ),
        Columns(
            "totals",
            "Total exports",
            {
                "Country": "out_growth[1]",
                "First": exports_in(FIRST),
                "Last": exports_in(LAST),
                "Growth": "out_growth[2]",
            },
            formats={"Growth": PERCENT, "*": AMOUNT},
            needs=["gdp"],
        ),
        Result(
            "group_means",
            "Their means by group",
            'GROUP_STATS(out_totals,out_context[Group],"mean")',
            "rows",
            formats={"Growth": PERCENT, "*": AMOUNT},
        ),
    ],
)

STUDY = Study(
    title="Shift-share analysis of exports",
    field="economics",
    question="Did a country's exports outgrow its peers' because it was in the right product groups, or because it did "
    "better within them?",
    citation='Barbara Batóg and Jacek Batóg, "Analysis of Factors Influencing on the Export of European Union '
    'Countries" (in Polish).',
    data="The paper does not print its data. Exports and GDP are simulated for eight countries and six sections over "
    "2002-2015; countries E to H grow about 6% a year faster in every section.",
    sheets=[*DATA, *EFFECTS, *CONTEXT, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "The effects add up to each country's total effect.",
            "SUMPRODUCT(ABS(out_effects[Total effect]-out_effects[Competitive]-out_effects[Structural]"
            "-out_effects[Allocation]))<0.000001",
            "Some effects are undefined, as when a section starts from 0. Set the option method to classic.",
        )
    ],
    summary=SUMMARY,
    facts=FACTS,
    method=METHOD,
    synonyms=[
        "constant market share",
        "industry mix",
        "regional growth",
        "competitiveness",
        "analiza przesunięć udziałów",
    ],
)
