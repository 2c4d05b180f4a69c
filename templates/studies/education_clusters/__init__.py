from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    Button,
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
)
from quantsheet.templates.kit.phrases import labelled
from quantsheet.templates.studies.dendrograms import NORMS, WardTree, linkage_option
from quantsheet.templates.studies.education_clusters.paper import PAPER
from quantsheet.templates.studies.education_clusters.poland import POLAND

YEARS = ("earlier", "later")
AGE_COLUMNS = range(2, 7)  # counted after the county's name
COLUMNS = {"age": AGE_COLUMNS, "sex": range(7, 9)}
KEYS = {"age": "Median age", "sex": "Women less men"}
SHARES = {"Size": "0", "Median*": DECIMAL_2, "*": PERCENT}
QUALITY = {"Objects": "0", "Clusters": "0", "Cali*": "#,##0.0", "Between / within": DECIMAL_2, "*": DECIMAL_4}


def counts(basis: str, year: str) -> str:
    places = ";".join(map(str, COLUMNS[basis]))
    return f'TABLE_COLUMNS({labelled(f"in_{year}", "County")},"{places}")'


def total(basis: str, year: str) -> str:
    return f"SUM({','.join(f'INDEX(in_{year},0,{place + 1})' for place in COLUMNS[basis])})"


def shares(basis: str, year: str) -> str:
    return f"out_shares_{basis}_{year}"


def k_means(basis: str, year: str, view: str) -> str:
    key = f'TABLE_COLUMNS(out_keys_{year},"{KEYS[basis]}")'
    return f'CLUSTER_KMEANS({shares(basis, year)},in_{basis}_clusters,in_norm,{key},in_seed,"{view}")'


def clusters(basis: str, year: str) -> str:
    return f'TABLE_COLUMNS(out_{basis}_{year},"Cluster")'


def structure(basis: str, year: str) -> Result:
    formula = f"ROW_SHARES({counts(basis, year)})"
    return Result(f"shares_{basis}_{year}", f"The {year} year: {basis}", formula, "rows", formats=SHARES, needs=[year])


def keys(year: str) -> Columns:
    sexes = shares("sex", year)
    formulas = {
        "County id": f"in_{year}[1]",
        KEYS["age"]: f'TABLE_VALUES(GROUPED_MEDIAN(in_classes[2],{shares("age", year)}),"Median")',
        KEYS["sex"]: f"{sexes}[3]-{sexes}[2]",
    }
    return Columns(f"keys_{year}", f"The {year} year: what orders the clusters", formulas, formats=SHARES, needs=[year])


def province_shares(year: str) -> Result:
    # The counties' mean counts have the same shares as their sums.
    means = f'GROUP_STATS({counts("age", year)},in_{year}[2],"mean")'
    return Result(f"provinces_{year}", f"The {year} year", f"ROW_SHARES({means})", "rows", formats=SHARES, needs=[year])


def tree_sheet(name: str, title: str, figure: str) -> Sheet:
    tree = TREES[name]
    option = Option(f"cut_{name}", "Clusters", note="Blank: cut at the largest ratio of heights")
    blocks = [Options("Options", [option]), tree.dendrogram(figure), tree.heights()]
    return Sheet(f"Tree, {name}", title, [*blocks, tree.clusters("Clusters"), tree.merges()])


def scan_sheet(basis: str) -> Sheet:
    scans = [
        Result(
            f"scan_{basis}_{year}",
            f"The {year} year",
            f'CLUSTER_SCAN({shares(basis, year)},in_fewest,in_most,"kmeans",in_norm,in_seed)',
            "rows",
            formats=QUALITY,
        )
        for year in YEARS
    ]
    series = [Series(f"out_scan_{basis}_{year}[Caliński-Harabasz]", name=year.title(), look="both") for year in YEARS]
    return Sheet(
        f"Choice of k, {basis}",
        f"How many clusters by {basis}?",
        [Chart("Caliński-Harabasz", "line", series, "Clusters", "Larger is better"), *scans],
        note="The paper looks for a small ratio of homogeneity to heterogeneity and a large Caliński-Harabasz.",
    )


def centres(basis: str, year: str, table: int) -> list[Chart | Result | Columns]:
    name, places = f"centres_{basis}_{year}", range(3, 3 + len(COLUMNS[basis]))
    classes = ";".join(str(place - 1) for place in places)
    key = (
        f'TABLE_VALUES(GROUPED_MEDIAN(in_classes[2],TABLE_COLUMNS(out_{name},"{classes}")),"Median")'
        if basis == "age"
        else f"out_{name}[4]-out_{name}[3]"
    )
    quality = f"CLUSTER_QUALITY({shares(basis, year)},{clusters(basis, year)},in_norm)"
    series = [f"out_{name}[{place}]" for place in places]
    return [
        Chart(f"Centres in the {year} year", "stacked_bar", series, "Cluster", "Share of graduates", y_range=(0, 1)),
        Result(f"quality_{basis}_{year}", f"Quality in the {year} year", quality, formats=QUALITY),
        Result(name, f"Table {table}. The {year} year", k_means(basis, year, "centroids"), "rows", formats=SHARES),
        Columns(f"{name}_key", "Its order", {"Cluster": f"out_{name}[1]", KEYS[basis]: key}, formats=SHARES),
    ]


def change_sheet(basis: str) -> Sheet:
    both = ",".join(clusters(basis, year) for year in YEARS)
    return Sheet(
        f"Change, {basis}",
        f"How the clusters by {basis} changed",
        [
            Result(
                f"change_{basis}", "Agreement of the years", f"GROUP_AGREEMENT({both})", formats={"Share*": PERCENT}
            ),
            Result(
                f"moves_{basis}",
                "Counties by earlier (a) and later (b) cluster",
                f'GROUP_AGREEMENT({both},"crosstab")',
                "both",
                shades=[ColourScale()],
            ),
        ],
        note="Each year is clustered apart, so a number means a place in that year's order, not the same structure.",
    )


TREES = {
    name: WardTree(f"tree_{name}", f"out_provinces_{name},in_cut_{name},in_norm,in_linkage", "Provinces")
    for name in (*YEARS, "change")
}

COUNTIES = [
    Sheet(
        "Options",
        "How the areas are clustered",
        [
            Options(
                "Options",
                [
                    Option("norm", "Scaling of the shares", "none", choices=NORMS),
                    linkage_option(),
                    Option("age_clusters", "Clusters by age", 8),
                    Option("sex_clusters", "Clusters by sex", 7),
                    Option("fewest", "Fewest clusters to try", 4),
                    Option("most", "Most clusters to try", 10),
                    Option("seed", "Random seed", 0),
                ],
            ),
            Input("classes", "The five age classes", "age-classes.csv"),
        ],
    ),
    Sheet(
        "Counties",
        "Graduates by county",
        [
            Input("earlier", "The earlier year (example: simulated 2002)", "standin-counties-2002.csv"),
            Input(
                "later", "The later year (example: simulated 2011)", "standin-counties-2011.csv", goes_with="earlier"
            ),
        ],
        note="County, province, the counts of five age classes, then of men and of women. Counties are matched by "
        "name. The later year may be left empty.",
    ),
    Sheet(
        "Shares",
        "The counties' structures",
        [block for year in YEARS for block in (structure("age", year), structure("sex", year), keys(year))],
    ),
]

PROVINCES = [
    Sheet(
        "Provinces",
        "The provinces' age structures",
        [
            *map(province_shares, YEARS),
            Columns(
                "provinces_change",
                "Relative change of each share",
                {
                    "Province": "out_provinces_earlier[#labels]",
                    **{
                        f"Class {place - 1}": f"out_provinces_later[{place}]/out_provinces_earlier[{place}]-1"
                        for place in AGE_COLUMNS
                    },
                },
                lookup=True,
                needs=["later"],
                formats=SHARES,
                shades=[ColourScale(0)],
            ),
        ],
    ),
    *(tree_sheet(year, f"Provinces by age structure in the {year} year", "Figure 1. Ward's tree") for year in YEARS),
    tree_sheet("change", "Provinces by the change in their age structure", "Figure 2. Ward's tree"),
    Sheet(
        "Distances",
        "How far apart the provinces' changes are",
        [
            Result(
                "distances",
                "Euclidean distances",
                TREES["change"].view("distances"),
                "both",
                formats={"*": "0.000"},
                shades=[ColourScale()],
            )
        ],
        note="The most atypical provinces have the largest mean distance, in the last column.",
    ),
]

CLUSTERS = [
    *map(scan_sheet, KEYS),
    *(
        Sheet(
            f"{basis.title()}, {year}",
            f"Counties by the {basis} of their graduates",
            [
                *centres(basis, year, table),
                Result(
                    f"{basis}_{year}",
                    "Counties by cluster",
                    f'TABLE_SORT({k_means(basis, year, "summary")},"Cluster","min")',
                    "rows",
                ),
            ],
            note=f'The k-means clusters are numbered in rising order of "{KEYS[basis]}", averaged over their counties.',
        )
        for table, basis in enumerate(KEYS, 4)
        for year in YEARS
    ),
    *map(change_sheet, KEYS),
]

CHART_DATA = Sheet(
    "Chart data",
    "The points of the dendrograms",
    [block for name, tree in TREES.items() for block in tree.chart_data(name.title())],
)

STUDY = Study(
    title="Areas by the age and sex of their graduates",
    field="clustering",
    question="Which areas have a similar population structure, how many kinds are there, and how much did the grouping "
    "change between two censuses?",
    citation='Anna Majdzińska, "Klasyfikacje obszarów Polski z punktu widzenia wybranych cech '
    'społeczno-demograficznych ludności".',
    data="The national tables are the paper's, from the Polish censuses of 2002 and 2011. The 379 counties and their "
    "16 provinces are simulated around the paper's cluster centres, since it does not print its own.",
    sheets=[*POLAND, *COUNTIES, *PROVINCES, *CLUSTERS, CHART_DATA],
    paper=PAPER,
    checks=[
        Check(
            "Every county is in both years.",
            "AND(out_change_age[n, Value]=ROWS(out_age_earlier)-1,out_change_age[n, Value]=ROWS(out_age_later)-1)",
        ),
        *(
            Check(
                f"In the {year} year, no name is repeated, and the counts by age and by sex have the same total.",
                f"AND(INDEX({shares('age', year)},1,2)=INDEX(in_{year},1,3),"
                f"ABS({total('age', year)}/{total('sex', year)}-1)<0.001)",
            )
            for year in YEARS
        ),
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
)
