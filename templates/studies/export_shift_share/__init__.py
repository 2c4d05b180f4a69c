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

METHODS = ("artige", "classic", "esteban")
SPANS = ("mean", "sum", "static", "static_annual")
MAIN_EFFECTS = ("Competitive", "Structural")
SHARES = {"Rank*": WHOLE, "Period": "General", "*": PERCENT}
FIRST, LAST = "MIN(INDEX(in_exports,0,2))", "MAX(INDEX(in_exports,0,2))"


def shift_share(view: str = "summary", method: str = "in_method", span: str = "in_span") -> str:
    return f'SHIFT_SHARE(in_exports,{method},{span},in_base,"{view}")'


def from_gdp(year: str, column: int) -> str:
    return f"TABLE_VALUES(TABLE_ROWS(in_gdp,2,{year}),{column},out_growth[1])"


def exports_in(year: str) -> str:
    """Each country's total over the sections, which leaves out the year and any column of totals."""
    cells = f"TABLE_VALUES(TABLE_ROWS(in_exports,2,{year}),,out_growth[1])"
    return f"MMULT({cells},TRANSPOSE(1*ISNUMBER(MATCH(in_exports[#headings],out_base[1],0))))"


def variants(name: str, title: str, calls: dict[str, str], effects: tuple[str, ...]) -> Columns:
    columns = {
        f"{effect} by {word.replace('_', ' ')}": f'TABLE_VALUES({call},"{effect}")'
        for effect in effects
        for word, call in calls.items()
    }
    return Columns(name, title, {"Country": "out_effects[1]", **columns}, formats=SHARES)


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
            Printed("sections", "The paper's sections", "sections.csv"),
            Input("exports", "Exports (simulated)", "standin-exports.csv", "both", formats={"S*": "#,##0.0"}),
        ],
        note="Country, year, then a column per section; rows in any order. Employment by industry or sales by product "
        "line work the same way. The paper uses the split of Artige and van Neuss.",
    ),
    Sheet(
        "GDP",
        "GDP, and each country's group",
        [Input("gdp", "GDP (simulated)", "standin-gdp.csv", goes_with="exports", formats={"GDP": AMOUNT})],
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
                [Series("out_context[Export growth]", "out_context[GDP growth]", labels="out_context[Country]")],
                "GDP growth",
                "Export growth",
            ),
            Cells(
                "correlation",
                "How closely they go together",
                [["Measure", "Value"], ["Correlation", "=CORREL(out_context[Export growth],out_context[GDP growth])"]],
                formats={"*": DECIMAL_2},
            ),
            Chart("Figure 2. Change in exports to GDP", "bar", ["out_context[Change]"], "Country", "Share of GDP"),
            Columns(
                "context",
                "By country",
                {
                    "Country": "out_growth[1]",
                    "Group": from_gdp(FIRST, 3),
                    "Export growth": "out_growth[Growth]",
                    "GDP growth": f"{from_gdp(LAST, 4)}/{from_gdp(FIRST, 4)}-1",
                    "Exports to GDP at first": f"out_totals[First]/{from_gdp(FIRST, 4)}",
                    "Exports to GDP at last": f"out_totals[Last]/{from_gdp(LAST, 4)}",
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
                "Figure 3. Growth above that of all exports",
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
            Chart(
                "Figure 4. Country effect", "bar", ["out_sorted[Total effect]"], "Country", "Growth above the reference"
            ),
            Chart(
                "Figure 5. The two effects, a point per country",
                "scatter",
                [Series("out_effects[Competitive]", "out_effects[Structural]", labels="out_effects[1]")],
                "Structural effect",
                "Competitive effect",
            ),
            Result(
                "effects", "By country", shift_share(), "rows", formats=SHARES, shades=[ColourScale(0, MAIN_EFFECTS)]
            ),
        ],
        note="The structural effect comes from a country's mix of sections, and the competitive one from its growth "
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
            )
        ],
        note="Under artige a tiny section weighs as much as a large one, so see whether one decides the result.",
    ),
    Sheet(
        "By year",
        "The effects from each year to the next",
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
                "The chosen country",
                "column",
                [Series(f"out_one_country[{effect}]", "out_one_country[Period]") for effect in MAIN_EFFECTS],
                "Year",
                "Effect",
            ),
            Result("periods", "Every country", shift_share("periods"), "rows", formats=SHARES),
        ],
    ),
    Sheet(
        "Variants",
        "How far the answer depends on the method",
        [
            variants(
                "methods", "Three splits", {each: shift_share(method=f'"{each}"') for each in METHODS}, MAIN_EFFECTS
            ),
            variants(
                "spans",
                "Four ways to combine the years",
                {each: shift_share(span=f'"{each}"') for each in SPANS},
                ("Total effect", *MAIN_EFFECTS),
            ),
        ],
        note="The total effect is the same under every split. mean and static annual are per year; sum and static "
        "cover the whole period.",
    ),
    Sheet(
        "Workings",
        "The tables behind the charts and the context",
        [
            Result(
                "sorted", "Figure 4", 'TABLE_SORT(TABLE_COLUMNS(out_effects,"Total effect"),2)', "rows", formats=SHARES
            ),
            Result(
                "one_country",
                "The chosen country",
                "TABLE_ROWS(out_periods,INDEX(out_periods,1,1),in_country)",
                "rows",
                formats=SHARES,
            ),
            Result(
                "growth", "Growth in all", 'TABLE_COLUMNS(SHIFT_SHARE(in_exports),"Growth")', "rows", formats=SHARES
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
    ),
]

STUDY = Study(
    title="Shift-share analysis of exports",
    field="economics",
    question="Did a country's exports outgrow its peers' because it was in the right product groups, or because it did "
    "better within them?",
    citation='Barbara Batóg and Jacek Batóg, "Analysis of Factors Influencing on the Export of European Union '
    'Countries" (in Polish).',
    data="The paper does not print its data. Exports and GDP are simulated for eight countries and six sections over "
    "2002-2015; countries E to H grow about 6% a year faster in every section.",
    sheets=[*DATA, *CONTEXT, *EFFECTS],
    paper=PAPER,
    checks=[
        Check(
            "The effects add up to each country's total effect.",
            "SUMPRODUCT(ABS(out_effects[Total effect]-out_effects[Competitive]-out_effects[Structural]"
            "-out_effects[Allocation]))<0.000001",
        )
    ],
)
