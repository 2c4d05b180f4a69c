from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    PERCENT,
    Cells,
    Chart,
    Check,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.phrases import below_heading
from quantsheet.templates.studies.population_ageing.paper import PAPER
from quantsheet.templates.studies.population_ageing.summary import COMPARED, FACTS, METHOD, SUMMARY

INVENTED = "{example:The example's countries are invented: a population model generated them.|}"
SHARES = {"*threshold": DECIMAL_2, "*": PERCENT}
HEAD_COUNTS = {"Women": "#,##0.0", "Men": "#,##0.0", "ex*": DECIMAL_2, "mx*": "0.000000"}
LIFE_TABLE = {"Width": "General", "[qp]x": "0.00000", "ex": DECIMAL_2, "*": AMOUNT}
SEXES = {"women": 1, "men": 2}
HAS_EXPECTANCY = When("IFERROR(COUNT(INDEX(in_populations,0,5)),0)>0", "Off: the data have no life expectancy.")
OF_COUNTRY = 'IF(LEFT(out_series_age[1],LEN(in_country)+1)=in_country&" ",out_series_age[1],"")'
AGES = below_heading("in_rates", 1)


def by_sex(formula: str) -> list[str]:
    counts = {sex: below_heading("in_rates", 3 + place) for sex, place in SEXES.items()}
    return [f"={formula.format(sex=sex, Sex=sex.capitalize(), counts=counts[sex], ages=AGES)}" for sex in SEXES]


def over_time(sex: str) -> Chart:
    series = [
        Series(f"out_trend[{sex.capitalize()}: {kind}]", name=kind.capitalize())
        for kind in ("traditional", "prospective")
    ]
    return Chart(f"Share of the old among {sex}: {{country:label}}", "line", series, "Year", "Share")


DATA = Sheet(
    "Data",
    "Populations by age and sex",
    [
        Options(
            "Old age begins",
            [
                Option("old_age", "Traditional old age begins at", 65),
                Option("remaining", "Prospective old age: years left", 15),
            ],
        ),
        Input(
            "populations",
            "Head counts and life expectancy",
            "standin-model-countries.csv",
            formats=HEAD_COUNTS,
            note="Ages from 0, by lower bound or as 5-9 and 85+. Life expectancy (ex) is optional.",
        ),
        Input(
            "healthy",
            "Healthy life expectancy at birth",
            "standin-model-healthy-ages.csv",
            goes_with="populations",
            formats={"*": "0.0"},
        ),
    ],
    note=INVENTED + "{example: Its counts are in thousands.|}",
)

MEASURES = [
    *(
        Sheet(
            f"Table {number}",
            title,
            [
                Result(
                    name,
                    f"Table {number}. {title}",
                    f"AGEING_MEASURES(in_populations,{arguments})",
                    "rows",
                    formats=SHARES,
                    needs=needs,
                    when=when,
                )
            ],
            note="The shares are those of the old. Gap is the women's share less the men's.",
        )
        for number, name, title, arguments, needs, when in (
            (1, "traditional", "Old age from a fixed age", '"age",in_old_age', [], None),
            (2, "prospective", "Old age from the years that remain", '"remaining",in_remaining', [], HAS_EXPECTANCY),
            (3, "unhealthy", "Old age from the end of healthy life", '"given",in_healthy', ["healthy"], None),
        )
    ),
    Sheet(
        "Compared",
        "The three measures side by side",
        [
            COMPARED,
            Chart(
                "Prospective against traditional",
                "scatter",
                [Series("out_compared[Prospective]", "out_compared[Traditional]", labels="out_compared[Population]")],
                "Traditional share",
                "Prospective share",
            ),
            Columns(
                "compared",
                "Share of the old, both sexes",
                {
                    "Population": "out_traditional[1]",
                    "Traditional": "out_traditional[Share of both sexes]",
                    "Prospective": "out_prospective[Share of both sexes]",
                    "Healthy life": "out_unhealthy[Share of both sexes]",
                },
                formats=SHARES,
            ),
        ],
        note=INVENTED,
    ),
]

ONE_COUNTRY = Sheet(
    "One country",
    "From death rates to the prospective threshold",
    [
        Cells(
            "thresholds",
            "Old age",
            [
                ["Measure", "Women", "Men"],
                ["Life expectancy at birth", *by_sex("INDEX(out_{sex},2,9)")],
                ["Prospective threshold", *by_sex("OLD_AGE_THRESHOLD(out_{sex}[1],out_{sex}[ex],in_remaining)")],
                [
                    "Prospective share",
                    *by_sex("SHARE_ABOVE_AGE({ages},{counts},out_thresholds[Prospective threshold, {Sex}])"),
                ],
                ["Traditional share", *by_sex("SHARE_ABOVE_AGE({ages},{counts},in_old_age)")],
            ],
            formats={"*share": PERCENT, "*y*": DECIMAL_2, "*threshold": DECIMAL_2},
        ),
        Input(
            "rates",
            "Death rates and head counts",
            "standin-model-death-rates.csv",
            goes_with="populations",
            formats=HEAD_COUNTS,
            note="Age, deaths per person a year of women and of men, then their numbers.",
        ),
        *(
            Result(
                sex,
                f"Life table of {sex}",
                f'LIFE_TABLE(TABLE_COLUMNS(in_rates,INDEX(in_rates,1,1)&";"&INDEX(in_rates,1,{place + 1})),"mx")',
                "rows",
                formats=LIFE_TABLE,
                quiet=True,
                reported=False,
            )
            for sex, place in SEXES.items()
        ),
    ],
    note="{example_rates:The example is the invented Country A.|}",
    needs=["rates"],
)

OVER_TIME = [
    Sheet(
        "Series",
        "Populations in several years",
        [
            Input(
                "series",
                "The same for several years",
                "standin-model-series.csv",
                goes_with="populations",
                formats=HEAD_COUNTS,
                note='As on the Data sheet, with each population named by country and year: "Country A 1960".',
            ),
            Result(
                "series_age",
                "Traditional",
                'AGEING_MEASURES(in_series,"age",in_old_age)',
                "rows",
                formats=SHARES,
                reported=False,
            ),
            Result(
                "series_remaining",
                "Prospective",
                'AGEING_MEASURES(in_series,"remaining",in_remaining)',
                "rows",
                formats=SHARES,
                reported=False,
            ),
        ],
        note=INVENTED,
        needs=["series"],
    ),
    Sheet(
        "Over time",
        "How one country ages",
        [
            Options(
                "Options",
                [
                    Option(
                        "country",
                        "Country",
                        "Country A",
                        choices="out_countries[#labels]",
                        note="Blank: the first",
                        blank_means="LEFT(INDEX(in_series,2,1),LEN(INDEX(in_series,2,1))-5)",
                        goes_with="series",
                    )
                ],
            ),
            *map(over_time, SEXES),
            Columns(
                "trend",
                "Share of the old by year: {country:label}",
                {
                    "Year": "RIGHT(out_country_age[1],4)",
                    **{
                        f"{sex.capitalize()}: {kind}": f"out_country_{method}[Share of {sex}]"
                        for sex in SEXES
                        for kind, method in (("traditional", "age"), ("prospective", "remaining"))
                    },
                },
                formats=SHARES,
            ),
        ],
        note=INVENTED,
    ),
    Sheet(
        "Workings",
        "The countries of the series, and the chosen one's years in order",
        [
            Columns(
                "names",
                "Country of each population",
                {"Country": "LEFT(out_series_age[1],LEN(out_series_age[1])-5)", "Years": "1+0*LEN(out_series_age[1])"},
            ),
            Result(
                "countries",
                "Countries",
                'GROUP_STATS(INDEX(out_names,0,2),INDEX(out_names,0,1),"count")',
                "rows",
                quiet=True,
            ),
            *(
                Result(
                    f"country_{method}",
                    title,
                    f'TABLE_SORT(TABLE_ROWS(out_series_{method},"Population",{OF_COUNTRY}),1,"min")',
                    "rows",
                    formats=SHARES,
                )
                for method, title in (("age", "Traditional"), ("remaining", "Prospective"))
            ),
        ],
    ),
]

STUDY = Study(
    title="Sex and the ageing of populations",
    field="life",
    question="How old is a population, and how do women and men compare, if old age begins not at 65 but where 15 "
    "years of life remain, or where healthy life ends?",
    citation='"Płeć a zaawansowanie procesu starzenia się ludności państw europejskich", Poznań University of '
    "Economics. The copy that was used names no author.",
    data="The paper prints shares for 40 countries but not the head counts behind them. Its shares are on the Paper "
    "sheets. Countries A to L, on all other sheets, are invented: a population model generated them, and they describe "
    "no real country.",
    errata=[
        "Text on Table 1: three countries are said to have a gap under 2 points. There are four: Albania, Cyprus, "
        "Iceland and Ireland."
    ],
    sheets=[DATA, *MEASURES, ONE_COUNTRY, *OVER_TIME],
    paper=PAPER,
    checks=[
        Check(
            "Every population has a prospective threshold.",
            "COUNT(out_prospective[Share of both sexes])=ROWS(out_traditional)-1",
            "Some population has no prospective share. Give it older age groups, or raise the option remaining.",
        ),
        Check(
            "Every population's age groups reach past the traditional threshold.",
            "COUNT(out_traditional[Share of both sexes])=ROWS(out_traditional)-1",
            "Some population's last age group starts below the threshold. Split it, or lower the option old_age.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method=METHOD,
    synonyms=["demography", "old-age share", "prospective age", "life expectancy", "aging", "starzenie się ludności"],
)
