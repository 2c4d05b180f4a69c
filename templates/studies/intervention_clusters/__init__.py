from quantsheet.templates.kit import (
    DECIMAL_2,
    PERCENT,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Highlight,
    Input,
    Option,
    Options,
    Printed,
    Result,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.studies.dendrograms import NORMS, WardTree, linkage_option
from quantsheet.templates.studies.intervention_clusters.formulas import MARKETS, sector_totals, weighted
from quantsheet.templates.studies.intervention_clusters.paper import PAPER

ONE_DECIMAL = "#,##0.0"
PROFILE_NOTE = "V is the standard deviation over the mean. Where it is too large, the centre is the median."

CHOSEN_SHARES = "ROW_SHARES(in_spending,in_markets)"
STRUCTURE = f'SCREEN_VIF({CHOSEN_SHARES},in_max_vif,"data")'
INDICATORS = "TABLE_COLUMNS(in_overview,in_indicators)"
SCALE = f'SCREEN_VIF({INDICATORS},in_max_vif,"data")'

STRUCTURE_TREE = WardTree("groups", f"{STRUCTURE},in_clusters,in_norm,in_linkage", "Countries")
SCALE_TREE = WardTree("scale_groups", f"{SCALE},in_subgroups,in_norm,in_linkage", "Countries", ("overview",))


def screen(name: str, data: str) -> Result:
    return Result(
        name,
        "Screening for collinear variables",
        f"SCREEN_VIF({data},in_max_vif)",
        "rows",
        formats={"*VIF": DECIMAL_2},
        shades=[Highlight('@<>"kept"', "bad", ["Status"])],
    )


OVERVIEW = Sheet(
    "Overview",
    "The scale of intervention",
    [
        Cells(
            "together",
            "All countries together",
            [
                ["Statistic", "Value"],
                ["Spending", "=SUM(in_overview[2])"],
                ["Per cent on crops", f"={weighted('in_overview', 3)}"],
            ],
            formats={"*": ONE_DECIMAL},
        ),
        Printed("aggregates", "Table 1. Aggregates, as printed", "table-1-aggregates.csv", formats={"*": ONE_DECIMAL}),
        Chart("Spending per hectare", "bar", ["in_overview[5]"], "Country", "Euro per hectare"),
        Input(
            "overview", "Table 1. Intervention in 2004-2012", "intervention-2004-2012.csv", "both", goes_with="spending"
        ),
    ],
    note="Country, total spending, per cent on crops, per cent on livestock, spending per hectare, then any further "
    "indicators. Emptying this table switches off the scale study.",
    needs=["overview"],
)

SPENDING = [
    Sheet(
        "Options",
        "How the countries are clustered",
        [
            Options(
                "Options",
                [
                    Option("crop_markets", "The first so many markets are crops", 11, goes_with="spending"),
                    Option("markets", "Markets to cluster on", MARKETS, note="Blank: all", goes_with="spending"),
                    Option("max_vif", "Largest VIF allowed", 10),
                    Option("norm", "Scaling", "zscore", choices=NORMS),
                    linkage_option(),
                    Option("clusters", "Clusters", 2, note="Blank: cut at the largest ratio"),
                    Option("max_cv", "Use the median where V is above", 0.5),
                ],
            ),
        ],
    ),
    Sheet(
        "Spending",
        "Spending by market",
        [Input("spending", "Table 4. Spending in 2012, million euro", "spending-2012.csv", "both")],
        note="Countries in rows and markets in columns, without totals. Enter 0 where nothing was spent: a blank "
        "leaves the country out of the clusters. Negative amounts are audit corrections.",
    ),
    Sheet(
        "Shares",
        "The structure of spending",
        [
            Chart(
                "Crops and livestock",
                "stacked_bar",
                ["out_totals[Crops]", "out_totals[Livestock]"],
                "Country",
                "Spending",
            ),
            Columns(
                "totals",
                "Table 4. Totals",
                sector_totals("in_spending", "in_crop_markets"),
                formats={"*": ONE_DECIMAL},
                when=When("ISNUMBER(in_crop_markets)", "Off: say on the Options sheet how many markets are crops."),
            ),
            Result(
                "shares",
                "Table 4. Shares of each country's total",
                "ROW_SHARES(in_spending)",
                "both",
                formats={"*": "0.0%"},
                shades=[ColourScale(0)],
            ),
        ],
    ),
    Sheet(
        "Variables",
        "The shares that are clustered",
        [
            Chart("Shares of the markets kept", "stacked_bar", "out_structure", "Country", "Share of all spending"),
            screen("screen", CHOSEN_SHARES),
            Result("structure", "Shares of the markets kept", STRUCTURE, "both", formats={"*": PERCENT}),
        ],
    ),
]

CLUSTERS = [
    Sheet(
        "Clusters",
        "Countries that spend alike",
        [
            STRUCTURE_TREE.dendrogram("Figure 2. Ward's tree of the spending structures"),
            STRUCTURE_TREE.clusters("Groups"),
            STRUCTURE_TREE.merges(),
        ],
        note="The paper chose two groups by eye. Clear that option on the Options sheet to cut at the largest ratio.",
    ),
    Sheet(
        "How many",
        "Evidence for the number of groups",
        [
            Chart("Caliński-Harabasz", "column", ["out_scan[Caliński-Harabasz]"], "Clusters", "Larger is better"),
            Result("scan", "Quality of each cut", f'CLUSTER_SCAN({STRUCTURE},2,5,"ward",in_norm)', "rows"),
        ],
        note="The scan always uses the linkage ward_d2.",
    ),
    Sheet(
        "Profiles",
        "What marks each group",
        [
            Result("members", "Members", 'CLUSTER_PROFILE(out_structure,out_groups,in_max_cv,"members")', "rows"),
            Result(
                "profile",
                "Table 3. Typical shares and their variation",
                "CLUSTER_PROFILE(out_structure,out_groups,in_max_cv)",
                "both",
                formats={"*": "0.0%"},
            ),
        ],
        note=f"{PROFILE_NOTE} V_Q is half the distance between the quartiles, over the median.",
    ),
]

SCALE_STUDY = [
    Sheet(
        "Scale study",
        "Countries with a similar scale of intervention",
        [
            Options(
                "Options",
                [
                    Option(
                        "indicators",
                        "Indicators",
                        "Crops %, Euro per hectare, Per cent of value added, Per cent of output",
                        goes_with="overview",
                        blank_means='"2;4;5;6"',
                    ),
                    Option("main_groups", "Main groups", 2),
                    Option("subgroups", "Subgroups", 3),
                ],
            ),
            SCALE_TREE.dendrogram("After Figure 1. Ward's tree of the indicators"),
            Columns(
                "cuts",
                "Two cuts",
                {
                    "Country": "out_scale_groups[1]",
                    "Main group": f'TABLE_VALUES(CLUSTER_WARD({SCALE},in_main_groups,in_norm,in_linkage),"Cluster")',
                    "Subgroup": "out_scale_groups[Cluster]",
                },
            ),
            screen("scale_screen", INDICATORS),
            SCALE_TREE.merges(),
        ],
        note="This is not the paper's result, which covers the EU-25 and further indicators that it does not print. "
        "Add them on the Overview sheet to repeat it. Scaling and limits are set on the Options sheet.",
        needs=["overview"],
    ),
    Sheet(
        "Scale profiles",
        "What marks each subgroup",
        [
            Printed("figure_1", "Figure 1. The paper's subgroups", "figure-1-groups.csv"),
            Result(
                "scale_profile",
                "After Table 2. Typical values and their variation",
                f"CLUSTER_PROFILE({INDICATORS},out_scale_groups,in_max_cv)",
                "both",
                formats={"*": DECIMAL_2},
            ),
        ],
        note=PROFILE_NOTE,
    ),
]

CHART_DATA = Sheet(
    "Chart data",
    "The points of the dendrograms",
    [*STRUCTURE_TREE.chart_data("Structure"), SCALE_TREE.clusters("Scale: subgroups"), *SCALE_TREE.chart_data("Scale")],
)

STUDY = Study(
    title="A typology of farm-market intervention",
    field="clustering",
    question="Which countries spend alike on their farm markets, and what marks each group?",
    citation='Anna Jankowska, "Zastosowanie analizy skupień dla zobrazowania interwencjonizmu na poszczególnych '
    'rynkach rolnych w krajach EŚW".',
    data="The paper's own: EU spending on intervention in ten countries of Central and Eastern Europe (CEE), in "
    "2004-2012 and by market in 2012. It does not print the data behind its Figure 1 and Table 2.",
    sheets=[OVERVIEW, *SPENDING, *CLUSTERS, *SCALE_STUDY, CHART_DATA],
    paper=PAPER,
    checks=[
        Check("Every country has a group.", "COUNT(out_groups[Cluster])=ROWS(out_groups)-1"),
        Check("The first column of the spending was read as names.", "INDEX(out_shares,1,2)=INDEX(in_spending,1,2)"),
        Check("No group is a single country.", "MIN(out_members[Size])>1"),
    ],
)
