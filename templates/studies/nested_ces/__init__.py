from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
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
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.phrases import labelled
from quantsheet.templates.studies.nested_ces.paper import PAPER

VARIABLES = ("Output", "First input", "Second input", "Third input")
FORMATS = {"n": AMOUNT, "Year": "0", "scale_*": DECIMAL_2, "*": DECIMAL_4}

OF_TYPE = "TABLE_ROWS(in_farms,1,in_type)"
ONE_GROUP = f"TABLE_ROWS(TABLE_ROWS({OF_TYPE},2,in_region),3,in_year)"
FITS_OF_TYPE = "TABLE_ROWS(out_groups,INDEX(out_groups,1,1),in_type)"
PROFILES = labelled("out_profiles", "Region")
SEVERAL_YEARS = When("COLUMNS(out_profiles)>2", "Off: there is only one year.")
SWITCHED_ON = When('in_fit_all="yes"', 'Off: set "Fit all groups" to yes on the Farms sheet.')


def fit(farms: str, by: str, view: str) -> str:
    data = f'TABLE_COLUMNS({farms},4),TABLE_COLUMNS({farms},"5;6;7")'
    return f'CES_FIT({data},in_nesting,in_method,{by},in_seed,"{view}")'


def medians(name: str, extreme: str) -> Result:
    farms = f"TABLE_ROWS({OF_TYPE},3,{extreme}(out_counts[1]))"
    formula = f'GROUP_STATS(TABLE_COLUMNS({farms},"4;5;6;7"),TABLE_COLUMNS({farms},2),"median")'
    return Result(name, f"Medians in the {name} year", formula, "rows", formats={"*": DECIMAL_2})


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
                selector("region", "Region", "North", f"INDEX({OF_TYPE},2,2)"),
                selector("year", "Year", 2004, f"INDEX(TABLE_ROWS({OF_TYPE},2,in_region),2,3)"),
            ],
        ),
        Input(
            "farms",
            "A row per farm and year (example: simulated)",
            "standin-farms.csv",
            formats={"Year": "0", "Z": DECIMAL_2, "*": AMOUNT},
        ),
    ],
    note="Type, region, year, output, then three inputs: here labour L, land Z and capital K. Each group takes three "
    'searches, so set "Fit all groups" to no while you paste a large sample.',
)

DESCRIPTION = Sheet(
    "Description",
    "The farms of the chosen type",
    [
        Cells(
            "table_1",
            "Table 1. Farms in a year",
            [["Statistic", "Fewest", "Most"], ["Farms", "=MIN(out_counts[2])", "=MAX(out_counts[2])"]],
            formats={"*": AMOUNT},
        ),
        Cells(
            "table_2",
            "Table 2. Last year over first: the range of the regions",
            [
                ["Median of", "Least", "Greatest"],
                *([name, f"=MIN(out_indices[{name}])", f"=MAX(out_indices[{name}])"] for name in VARIABLES),
            ],
            formats={"*": DECIMAL_2},
        ),
        Result(
            "counts",
            "Farms with an output, by year",
            f'GROUP_STATS(TABLE_COLUMNS({OF_TYPE},4),TABLE_COLUMNS({OF_TYPE},3),"count")',
            "rows",
        ),
        medians("first", "MIN"),
        medians("last", "MAX"),
        Columns(
            "indices",
            "Last year over first",
            {
                "Region": "out_first[#labels]",
                **{name: f'IFNA(out_last[{place}]/out_first[{place}],"")' for place, name in enumerate(VARIABLES, 2)},
            },
            lookup=True,
            formats={"*": DECIMAL_2},
        ),
    ],
)

ONE = Sheet(
    "One group",
    "The chosen type, region and year",
    [
        Result("estimates", "The chosen function", fit(ONE_GROUP, "", "summary"), formats=FORMATS),
        Result(
            "compare",
            "Nestings: the pair, then the outer input",
            fit(ONE_GROUP, "", "compare"),
            formats=FORMATS,
        ),
        Chart(
            "Fitted against actual output",
            "scatter",
            [
                Series("out_residuals[Fitted]", "out_residuals[Actual]", name="Farms"),
                Series("out_residuals[Actual]", "out_residuals[Actual]", name="Perfect fit", look="line"),
            ],
            "Actual",
            "Fitted",
        ),
        Result("residuals", "Residuals", fit(ONE_GROUP, "", "residuals"), "rows", formats={"*": DECIMAL_2}),
    ],
    note="nu is the returns to scale. elasticity1 is that of substitution within the pair, and elasticity that between "
    "the pair and the outer input. Estimates refer to data divided by the scales in the last rows.",
)

ALL = [
    Sheet(
        "All groups",
        "Every type, region and year",
        [
            Result(
                "groups",
                "The chosen function of each group",
                fit("in_farms", 'TABLE_COLUMNS(in_farms,"1;2;3")', "summary"),
                "both",
                formats=FORMATS,
                when=SWITCHED_ON,
            )
        ],
        note="On real records most fits end with some parameter on a bound, while nu stays well determined.",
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
                formats={"Share": PERCENT},
                when=SEVERAL_YEARS,
            ),
            Result("moves", "Table 3. Moves between profiles", f"TRANSITION_COUNTS({PROFILES})", when=SEVERAL_YEARS),
            Result("profiles", "Profiles of the chosen type", f'TABLE_PIVOT({FITS_OF_TYPE},2,3,"Nesting")', "both"),
        ],
    ),
    Sheet(
        "Scale",
        "Returns to scale of the chosen type",
        [
            Result(
                "returns",
                "Table 4. nu by region and year",
                f'TABLE_PIVOT({FITS_OF_TYPE},2,3,"nu")',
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
            Chart("nu by region", "line", "out_paths", "Year", "Returns to scale", look="both"),
            Result("paths", "nu by year and region", f'TABLE_PIVOT({FITS_OF_TYPE},3,2,"nu")', "both", formats=FORMATS),
        ],
    ),
]

STUDY = Study(
    title="Returns to scale from a nested CES function",
    field="economics",
    question="Does output grow faster than the inputs, which inputs substitute for which, and how does that differ "
    "between regions and years?",
    citation='Tomasz Kuszewski and Agata Sielska, "Efekty skali produkcji rolniczej w regionach FADN dla Polski w '
    'latach 2004-2011".',
    data="The 900 farm records are simulated from known CES functions, since the paper's are not public. The Paper "
    "sheet uses its printed tables.",
    sheets=[FARMS, DESCRIPTION, ONE, *ALL],
    paper=PAPER,
    checks=[
        Check("Every farm of the chosen group was used.", f"out_estimates[n, Estimate]=ROWS({ONE_GROUP})-1"),
        Check("Its returns to scale lie inside the range searched.", 'out_estimates[nu, Flag]="none"'),
        Check("Every group was fitted.", "COUNT(out_groups[nu])=ROWS(out_groups)-1"),
    ],
    buttons=[Button("Fit all groups", "set", "fit_all", "yes"), Button("New seed", "add", "seed", 1)],
)
