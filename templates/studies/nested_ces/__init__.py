from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    PERCENT,
    Button,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.phrases import column_span, heading, labelled
from quantsheet.templates.studies.nested_ces.paper import PAPER
from quantsheet.templates.studies.nested_ces.summary import FACTS, FIT, METHOD, SCALE, SUMMARY

VARIABLES = range(4, 8)  # the columns of the output and the three inputs
FORMATS = {"n": AMOUNT, "Year": "0", "scale_*": DECIMAL_2, "p-value": P_VALUE, "t": DECIMAL_2, "*": DECIMAL_4}
GROUP_FORMATS = {**dict.fromkeys(("gamma", "delta*", "rho*", SCALE, "Its *", "R²"), DECIMAL_4), "*": "General"}
NAMES = {
    "gamma": "Efficiency (gamma)",
    "delta": "Weight of the pair (delta)",
    "delta1": "Weight within the pair (delta1)",
    "nu": SCALE,
    "nu - 1": "Returns to scale less 1",
    "elasticity": "Elasticity of substitution",
    "elasticity1": "Elasticity within the pair",
}

PROFILES = labelled("out_profiles", "Region")
SEVERAL_YEARS = When("COLUMNS(out_profiles)>2", "Off: there is only one year.")
SWITCHED_ON = When('in_fit_all="yes"', 'Off: set "Fit all groups" to yes on the Farms sheet.')


def fit(farms: str, by: str, view: str) -> str:
    return f'CES_FIT(INDEX({farms},0,4),{column_span(farms, 5, 7)},in_nesting,in_method,{by},in_seed,"{view}")'


def medians(name: str, extreme: str) -> list[Result]:
    records = f"out_{name}_records"
    formula = f'GROUP_STATS({column_span(records, 4, 7)},INDEX({records},0,2),"median")'
    return [
        Result(f"{name}_records", f"The {name} year", f"TABLE_ROWS(out_of_type,3,{extreme}(out_counts[1]))", "rows"),
        Result(name, f"Medians in the {name} year", formula, "rows", formats={"*": DECIMAL_2}, quiet=True),
    ]


def median_index(column: int) -> str:
    later = f"SUMIF(INDEX(out_last,0,1),out_first[1],INDEX(out_last,0,{column}))"
    return f'IF(ISNUMBER(MATCH(out_first[1],out_last[1],0)),{later}/out_first[{column}],"")'


def pivot(rows: int, columns: int, values: str) -> str:
    return f'TABLE_PIVOT(out_fits_of_type,{rows},{columns},"{values}")'


def selector(name: str, label: str, value: str | int, first: str) -> Option:
    return Option(name, label, value, note="Blank: the first", goes_with="farms", blank_means=first)


FARMS = Sheet(
    "Farms",
    "Farm records",
    [
        Options(
            "Options",
            [
                Option("nesting", "Nesting, or an order of headings", "best", choices=("best", "none")),
                Option("method", "Least squares in", "levels", choices=("levels", "logs")),
                Option("seed", "Random seed", 0),
                Option("fit_all", "Fit all groups", "yes", choices=("yes", "no")),
                selector("type", "Type to show", "dairy", "INDEX(in_farms,2,1)"),
                selector("region", "Region", "North", "INDEX(out_of_type,2,2)"),
                selector("year", "Year", 2004, "INDEX(out_of_region,2,3)"),
            ],
        ),
        Input(
            "farms",
            "A row per producer and year{example: (simulated)|}",
            "standin-farms.csv",
            formats={"Year": "0", "Z": DECIMAL_2, "*": AMOUNT},
        ),
    ],
    note="Type, region, year, output, then three inputs{example:: here labour L, land Z and capital K|}. Each group "
    'takes three searches, so set "Fit all groups" to no while you paste a large sample.',
)

DESCRIPTION = Sheet(
    "Description",
    "The records of the type {type:label}",
    [
        Cells(
            "table_1",
            "Table 1. Records in a year",
            [["Statistic", "Fewest", "Most"], ["Records", "=MIN(out_counts[2])", "=MAX(out_counts[2])"]],
            formats={"*": AMOUNT},
        ),
        Cells(
            "table_2",
            "Table 2. Last year over first: the range of the regions",
            [
                ["Median of", "Least", "Greatest"],
                *(
                    [
                        "=" + heading("in_farms", column),
                        *(f"={end}(out_indices[{column - 2}])" for end in ("MIN", "MAX")),
                    ]
                    for column in VARIABLES
                ),
            ],
            formats={"*": DECIMAL_2},
        ),
        Result(
            "counts",
            "Records with an output, by year",
            'GROUP_STATS(INDEX(out_of_type,0,4),INDEX(out_of_type,0,3),"count")',
            "rows",
            reported=False,
        ),
        Columns(
            "indices",
            "Medians of the last year over those of the first",
            {
                "Region": "out_first[#labels]",
                **{"=" + heading("in_farms", column): median_index(column - 2) for column in VARIABLES},
            },
            when=When("ROWS(out_counts)>2", SEVERAL_YEARS.otherwise),
            formats={"*": DECIMAL_2},
        ),
    ],
)

ONE = Sheet(
    "One group",
    "One group: {type:label}, {region:label}, {year:period}",
    [
        Result(
            "estimates", "The chosen function", fit("out_one_group", "", "summary"), headings=NAMES, formats=FORMATS
        ),
        Result(
            "compare",
            "Nestings: the pair, then the outer input",
            fit("out_one_group", "", "compare"),
            headings={"nu": SCALE},
            formats=FORMATS,
        ),
        FIT,
        Result(
            "residuals",
            "Residuals",
            fit("out_one_group", "", "residuals"),
            "rows",
            formats={"*": DECIMAL_2},
            reported=False,
        ),
    ],
    note="In a nested function, the elasticity of substitution is that between the pair and the outer input; each "
    "elasticity is 1 / (1 + rho). Estimates refer to data divided by the scales in the last rows.",
)

ALL = [
    Sheet(
        "All groups",
        "Every type, region and year",
        [
            Result(
                "groups",
                "The chosen function of each group",
                fit("in_farms", column_span("in_farms", 1, 3), "summary"),
                "both",
                headings={"nu": SCALE, "Standard error of nu": "Its standard error"},
                formats=GROUP_FORMATS,
                when=SWITCHED_ON,
            )
        ],
        note="A flag marks a parameter that is on a bound or not identified, or a close choice between nestings.",
    ),
    Sheet(
        "Profiles",
        "How the nesting changes from year to year",
        [
            Result(
                "changes",
                "Changes by region",
                f'TRANSITION_COUNTS({PROFILES},"changes")',
                "rows",
                headings={"Object": "Region"},
                formats={"Share": PERCENT},
                quiet=True,
                when=SEVERAL_YEARS,
            ),
            Result(
                "moves",
                "Table 3. Moves between nestings",
                f"TRANSITION_COUNTS({PROFILES})",
                when=SEVERAL_YEARS,
                quiet=True,
            ),
            Result("profiles", "The best nesting by region and year", pivot(2, 3, "Nesting"), "both"),
        ],
    ),
    Sheet(
        "Scale",
        "Returns to scale of the type {type:label}",
        [
            Result(
                "returns",
                "Table 4. Returns to scale by region and year",
                pivot(2, 3, SCALE),
                "both",
                formats={"*": DECIMAL_2},
                shades=[ColourScale(1)],
            ),
            Result(
                "clark",
                "Clark distances between the paths",
                f'DISTANCES({labelled("out_returns", "Region")},"clark","show=pairs")',
                "rows",
                formats=FORMATS,
                when=When(
                    "MIN(ROWS(out_returns),COLUMNS(out_returns))>2", "Off: two regions and two years are needed."
                ),
            ),
        ],
        note="Above 1, output grows faster than the inputs. A Clark distance is 0 for equal paths and at most 1.",
    ),
    Sheet(
        "Paths",
        "Returns to scale over time",
        [
            Chart("Returns to scale by region", "line", "out_paths", "Year", "Returns to scale", look="both"),
            Result(
                "paths",
                "By year and region",
                pivot(3, 2, SCALE),
                "both",
                when=SEVERAL_YEARS,
                formats=FORMATS,
                reported=False,
            ),
        ],
    ),
]

WORKINGS = Sheet(
    "Workings",
    "The records and fits that the options pick",
    [
        Result("of_type", "The chosen type", "TABLE_ROWS(in_farms,1,in_type)", "rows"),
        Result("of_region", "Its chosen region", "TABLE_ROWS(out_of_type,2,in_region)", "rows"),
        Result("one_group", "Its chosen year", "TABLE_ROWS(out_of_region,3,in_year)", "rows"),
        *medians("first", "MIN"),
        *medians("last", "MAX"),
        Result(
            "fits_of_type",
            "Fits of the chosen type",
            "TABLE_ROWS(out_groups,INDEX(out_groups,1,1),in_type)",
            "both",
            formats=FORMATS,
        ),
    ],
)

STUDY = Study(
    title="Returns to scale from a nested CES function",
    field="economics",
    question="Does output grow faster than the inputs, which inputs substitute for which, and how does that differ "
    "between regions and years?",
    citation='Tomasz Kuszewski and Agata Sielska, "Efekty skali produkcji rolniczej w regionach FADN dla Polski w '
    'latach 2004-2011".',
    data="The 900 farm records are simulated from known CES functions, since the paper's are not public. The Paper "
    "sheet uses its printed tables.",
    sheets=[FARMS, ONE, *ALL, DESCRIPTION, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "Every record of the chosen group was used.",
            "out_estimates[n, Estimate]=ROWS(out_one_group)-1",
            "Records of the chosen group with a blank, or an input of 0 or less, are left out. Mend or remove them.",
        ),
        Check(
            "Its returns to scale lie inside the range searched.",
            f'out_estimates[{SCALE}, Flag]="none"',
            "Returns to scale ended on a bound of the search. See that the fourth column is the output, or set the "
            "option method to logs.",
        ),
        Check(
            "Every group was fitted.",
            f"COUNT(out_groups[{SCALE}])=ROWS(out_groups)-1",
            "Some group could not be fitted; its row on the sheet All groups says why. Join small groups.",
        ),
    ],
    buttons=[Button("Fit all groups", "set", "fit_all", "yes"), Button("New seed", "add", "seed", 1)],
    summary=SUMMARY,
    facts=FACTS,
    method=METHOD,
    synonyms=[
        "production function",
        "economies of scale",
        "elasticity of substitution",
        "Cobb-Douglas",
        "funkcja produkcji",
        "efekty skali",
    ],
)
