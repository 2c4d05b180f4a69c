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
from quantsheet.templates.kit.dendrograms import NORMS, WardTree, linkage_option
from quantsheet.templates.kit.phrases import below_heading, column_span, heading, labelled
from quantsheet.templates.studies.education_clusters.paper import PAPER
from quantsheet.templates.studies.education_clusters.poland import POLAND
from quantsheet.templates.studies.education_clusters.summary import FACTS, SUMMARY

YEARS = ("earlier", "later")
AGE_COLUMNS = range(2, 7)  # counted after the county's name
COLUMNS = {"age": AGE_COLUMNS, "sex": range(7, 9)}
KEYS = {"age": "Median age", "sex": "Women less men"}
BOUNDS = below_heading("in_classes", 2)
ORDER = {
    "age": "The clusters are numbered by their counties' median age, the youngest first.",
    "sex": "The clusters are numbered by the rising share of {women:label}.",
}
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
    place = 2 + list(KEYS).index(basis)
    key = column_span(f"out_keys_{year}", place, place)
    return f'CLUSTER_KMEANS({shares(basis, year)},in_{basis}_clusters,in_norm,{key},in_seed,"{view}")'


def clusters(basis: str, year: str) -> str:
    return column_span(f"out_{basis}_{year}", 1, 2)


def structure(basis: str, year: str) -> Result:
    formula = f"ROW_SHARES({counts(basis, year)})"
    return Result(f"shares_{basis}_{year}", f"The {year} year: {basis}", formula, "rows", formats=SHARES, needs=[year])


def keys(year: str) -> Columns:
    sexes = shares("sex", year)
    formulas = {
        "County id": f"{sexes}[1]",
        KEYS["age"]: f'TABLE_VALUES(GROUPED_MEDIAN({BOUNDS},{shares("age", year)}),"Median")',
        KEYS["sex"]: f"{sexes}[3]-{sexes}[2]",
    }
    return Columns(f"keys_{year}", f"The {year} year: what orders the clusters", formulas, formats=SHARES, needs=[year])


def province_shares(year: str) -> Result:
    ages, provinces = counts("age", year), f"in_{year}[2]"
    # The counties' mean counts have the same shares as their sums.
    means = f'GROUP_STATS({ages},{provinces},"mean")'
    return Result(
        f"provinces_{year}",
        f"Age structure in the {year} year",
        f"ROW_SHARES({means})",
        "rows",
        headings={"Group": "Province"},
        formats=SHARES,
        needs=[year],
        reported=False,
    )


def tree_sheet(name: str, title: str, figure: str) -> Sheet:
    tree = TREES[name]
    option = Option(f"cut_{name}", "Clusters", note="Blank: cut at the largest ratio of heights")
    blocks = [Options("Options", [option]), tree.dendrogram(figure), tree.heights()]
    return Sheet(f"Tree, {name}", title, [*blocks, tree.clusters("Clusters", quiet=True), tree.merges()])


def scan_sheet(basis: str) -> Sheet:
    scans = [
        Result(
            f"scan_{basis}_{year}",
            f"The {year} year",
            f'CLUSTER_SCAN({shares(basis, year)},in_fewest,in_most,"kmeans",in_norm,in_seed)',
            "rows",
            formats=QUALITY,
            reported=False,
            quiet=True,
        )
        for year in YEARS
    ]
    series = [Series(f"out_scan_{basis}_{year}[Caliński-Harabasz]", name=year.title(), look="both") for year in YEARS]
    return Sheet(
        f"Choice of k, {basis}",
        f"How many clusters by {basis}?",
        [Chart(f"Caliński-Harabasz index by {basis}", "line", series, "Clusters", "Larger is better"), *scans],
        note="The index is the variance between the clusters over that within them, each per degree of freedom.",
    )


def centres(basis: str, year: str, table: int) -> list[Chart | Result | Columns]:
    name, places = f"centres_{basis}_{year}", range(3, 3 + len(COLUMNS[basis]))
    classes = column_span(f"out_{name}", places[0], places[-1])
    key = (
        f'TABLE_VALUES(GROUPED_MEDIAN({BOUNDS},{classes}),"Median")'
        if basis == "age"
        else f"out_{name}[4]-out_{name}[3]"
    )
    quality = f"CLUSTER_QUALITY({shares(basis, year)},{clusters(basis, year)},in_norm)"
    series = [f"out_{name}[{place}]" for place in places]
    return [
        Chart(f"Centres in the {year} year", "stacked_bar", series, "Cluster", "Share", y_range=(0, 1), reported=False),
        Result(
            f"quality_{basis}_{year}",
            f"Quality in the {year} year",
            quality,
            formats=QUALITY,
            reported=False,
            quiet=True,
        ),
        Result(
            name,
            f"Table {table}. Counties by {basis}: the clusters of the {year} year",
            k_means(basis, year, "centroids"),
            "rows",
            formats=SHARES,
            note=ORDER[basis],
        ),
        Columns(
            f"{name}_key", "Its order", {"Cluster": f"out_{name}[1]", KEYS[basis]: key}, formats=SHARES, reported=False
        ),
    ]


def change_sheet(basis: str) -> Sheet:
    both = ",".join(clusters(basis, year) for year in YEARS)
    return Sheet(
        f"Change, {basis}",
        f"How the clusters by {basis} changed",
        [
            Result(
                f"change_{basis}",
                "Agreement of the years",
                f"GROUP_AGREEMENT({both})",
                formats={"Share*": PERCENT},
                reported=False,
            ),
            Result(
                f"moves_{basis}",
                f"Counties by their earlier and later cluster, by {basis}",
                f'GROUP_AGREEMENT({both},"crosstab")',
                "both",
                headings={"a \\ b": "Earlier \\ Later"},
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
                    Option("age_clusters", "Clusters by age", 8, assumed=True),
                    Option("sex_clusters", "Clusters by sex", 7, assumed=True),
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
        "People by county",
        [
            Input("earlier", "The earlier year{example_earlier: (simulated 2002)|}", "standin-counties-2002.csv"),
            Input(
                "later",
                "The later year{example_later: (simulated 2011)|}",
                "standin-counties-2011.csv",
                is_data=True,
                goes_with="earlier",
            ),
        ],
        note="County, province, the counts of five age classes, then of men and of women. Counties are matched by "
        "name. The later year may be left empty.",
    ),
    Sheet(
        "Shares",
        "The counties' structures",
        [block for year in YEARS for block in (structure("age", year), structure("sex", year), keys(year))],
        workings=True,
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
                        f"={heading('out_provinces_earlier', place)}": (
                            f"out_provinces_later[{place}]/out_provinces_earlier[{place}]-1"
                        )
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
    *(
        tree_sheet(
            year,
            f"Provinces by age structure in the {year} year",
            f"Figure 1. Provinces by age structure in the {year} year",
        )
        for year in YEARS
    ),
    tree_sheet(
        "change",
        "Provinces by the change in their age structure",
        "Figure 2. Provinces by the change in their age structure",
    ),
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
                reported=False,
                quiet=True,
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
            f"Counties by {basis}",
            [
                *centres(basis, year, table),
                Result(
                    f"{basis}_{year}",
                    "Counties by cluster",
                    f'TABLE_SORT({k_means(basis, year, "summary")},"Cluster","min")',
                    "rows",
                    headings={"Object": "County"},
                    reported=False,
                ),
            ],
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
    workings=True,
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
    sheets=[*COUNTIES, *CLUSTERS, *PROVINCES, *POLAND, CHART_DATA],
    paper=PAPER,
    checks=[
        Check(
            "Every county is in both years.",
            "AND(out_change_age[n, Value]=ROWS(out_age_earlier)-1,out_change_age[n, Value]=ROWS(out_age_later)-1)",
            "Some counties are not in both years, so the comparison leaves them out. Spell their names alike.",
        ),
        *(
            Check(
                f"In the {year} year, no name is repeated, and the counts by age and by sex have the same total.",
                f"AND(INDEX({shares('age', year)},1,2)=INDEX(in_{year},1,3),"
                f"ABS({total('age', year)}/{total('sex', year)}-1)<0.001)",
                f"In the {year} year a name is repeated, or the counts by age and by sex differ in total. Check the "
                "order of the columns: county, province, five age classes, men, women.",
            )
            for year in YEARS
        ),
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
    summary=SUMMARY,
    facts=FACTS,
    method="Each county's counts are turned into shares by age and by sex, and k-means groups the counties on each set "
    "of shares, each year apart. The clusters are numbered by median age or by the share of women, so that a county's "
    "move between the years has a direction. The provinces' age structures, and the changes in them, are grouped by "
    "Ward's method. The Caliński-Harabasz index and the silhouette judge the number of clusters.",
    synonyms=[
        "k-means",
        "Ward",
        "dendrogram",
        "census",
        "population structure",
        "regional typology",
        "analiza skupień",
    ],
)
