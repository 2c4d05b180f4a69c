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
    KeyFigure,
    Option,
    Options,
    Result,
    Sentence,
    Sheet,
    Study,
    Summary,
    When,
)
from quantsheet.templates.kit.dendrograms import NORMS, WardTree, linkage_option
from quantsheet.templates.kit.phrases import at_first, heading, largest, names_where, smallest
from quantsheet.templates.studies.cluster_blocks import NUMBERS_ARE_CHOSEN, contrast_facts, contrasts, separation_facts
from quantsheet.templates.studies.intervention_clusters.formulas import MARKETS, sector_totals, weighted
from quantsheet.templates.studies.intervention_clusters.paper import PAPER

ONE_DECIMAL = "#,##0.0"
PROFILE_NOTE = (
    "V is the standard deviation over the mean. Where it is too large, the centre is the median, and V_Q is half the "
    "distance between the quartiles, over the median."
)

STRUCTURE_TREE = WardTree("groups", "out_structure,in_clusters,in_norm,in_linkage", "Countries")
SCALE_TREE = WardTree("scale_groups", "out_scale,in_subgroups,in_norm,in_linkage", "Countries", ("overview",))
DENDROGRAM = STRUCTURE_TREE.dendrogram("Figure 2. Ward's tree of the spending structures")


def screen(name: str, data: str) -> Result:
    return Result(
        name,
        "Screening for collinear variables",
        f"SCREEN_VIF({data},in_max_vif)",
        "rows",
        formats={"*VIF": DECIMAL_2},
        shades=[Highlight('@<>"kept"', "bad", ["Status"])],
        note="A variance inflation factor (VIF) above the limit says that the other variables nearly repeat this one.",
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
                ["Spending", "=SUM(INDEX(in_overview,0,2))"],
                ["Per cent on crops", f"={weighted('in_overview', 3)}"],
            ],
            formats={"*": ONE_DECIMAL},
        ),
        Chart("{intensity:label}, by country", "bar", ["in_overview[5]"], "Country", "{intensity:label}"),
        Input(
            "overview",
            "Table 1. Intervention{example_overview: in 2004-2012|}",
            "intervention-2004-2012.csv",
            "both",
            goes_with="spending",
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
                    Option("clusters", "Clusters", 2, note="Blank: cut at the largest ratio", assumed=True),
                    Option("max_cv", "Use the median where V is above", 0.5),
                ],
            ),
        ],
    ),
    Sheet(
        "Spending",
        "Spending by market",
        [Input("spending", "Table 4. Spending{example_spending: in 2012, million euro|}", "spending-2012.csv", "both")],
        note="Countries in rows and markets in columns, without totals. Enter 0 where nothing was spent: a blank "
        "leaves the country out of the clusters. A negative amount, such as an audit correction, lowers the total.",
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
                reported=False,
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
            screen("screen", "out_chosen"),
            Result(
                "structure",
                "Shares of the markets kept",
                'SCREEN_VIF(out_chosen,in_max_vif,"data")',
                "both",
                formats={"*": PERCENT},
                reported=False,
                quiet=True,
            ),
        ],
    ),
]

CLUSTERS = [
    Sheet(
        "Clusters",
        "Countries that spend alike",
        [
            DENDROGRAM,
            STRUCTURE_TREE.clusters("Groups"),
            STRUCTURE_TREE.merges(),
        ],
        note="The option clusters sets the number of groups; blank cuts the tree at the largest ratio of heights.",
    ),
    Sheet(
        "How many",
        "Evidence for the number of groups",
        [
            Chart(
                "Caliński-Harabasz",
                "column",
                ["out_scan[Caliński-Harabasz]"],
                "Clusters",
                "Larger is better",
                reported=False,
            ),
            Result("scan", "Quality of each cut", 'CLUSTER_SCAN(out_structure,2,5,"ward",in_norm)', "rows", quiet=True),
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
        note=PROFILE_NOTE,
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
            SCALE_TREE.dendrogram("Ward's tree of the indicators"),
            Columns(
                "cuts",
                "Two cuts",
                {
                    "Country": "out_scale_groups[1]",
                    "Main group": "out_main_groups[Cluster]",
                    "Subgroup": "out_scale_groups[Cluster]",
                },
            ),
            screen("scale_screen", "out_indicators"),
            SCALE_TREE.merges(),
        ],
        note="{example_overview:The paper's own grouping covers the EU-25 and further indicators, which it does not "
        "print. |}Scaling and limits are those of the main study.",
        needs=["overview"],
    ),
    Sheet(
        "Scale profiles",
        "What marks each subgroup",
        [
            Result(
                "scale_profile",
                "Typical values and their variation",
                "CLUSTER_PROFILE(out_indicators,out_scale_groups,in_max_cv)",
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
    workings=True,
)

WORKINGS = [
    Sheet(
        "Workings",
        "The figures behind Summary",
        [
            Result(
                "quality",
                "Quality of the groups",
                "CLUSTER_QUALITY(out_structure,out_groups,in_norm)",
                quiet=True,
                when=When("ROWS(out_members)>2", "Off: there is only one group."),
            ),
            Result(
                "main_groups",
                "Scale: main groups",
                "CLUSTER_WARD(out_scale,in_main_groups,in_norm,in_linkage)",
                "rows",
                quiet=True,
            ),
            contrasts("out_means"),
            Result(
                "means", "Mean shares", 'CLUSTER_PROFILE(out_structure,out_groups,"show=means")', "both", quiet=True
            ),
        ],
    ),
    *(
        Sheet(title, title, [Result(name, title, formula, "both", needs=[needed], reported=False)], workings=True)
        for name, title, formula, needed in (
            ("chosen", "Chosen shares", "ROW_SHARES(in_spending,in_markets)", "spending"),
            ("indicators", "Chosen indicators", "TABLE_COLUMNS(in_overview,in_indicators)", "overview"),
            ("scale", "Indicators kept", 'SCREEN_VIF(out_indicators,in_max_vif,"data")', "overview"),
        )
    ),
]

SIZES = "out_members[Size]"
FACTS = {
    **separation_facts("out_quality"),
    **contrast_facts("out_means"),
    "intensity": f'IF(COUNTA(in_overview)>0,{heading("in_overview", 5)},"")',
    "countries": f"SUM({SIZES})",
    "groups": "ROWS(out_members)-1",
    "markets_kept": "COLUMNS(out_structure)-1",
    "markets_given": "COLUMNS(in_spending)-1",
    "largest": largest(SIZES),
    "smallest": smallest(SIZES),
    **{
        f"{end}_members": names_where("out_groups[1]", f'out_groups[Cluster]&""=fact_{end}_group&""')
        for end in ("high", "low")
    },
    "advised": at_first("out_scan[1]", 'out_scan[Choice]<>""'),
    "most_tried": "MAX(out_scan[1])",
    **{
        f"{name}_dropped": names_where(f"out_{name}[1]", f'out_{name}[Status]<>"kept"')
        for name in ("screen", "scale_screen")
    },
}

SUMMARY = Summary(
    answer=[
        "By the shares of their spending on {markets_kept:# market}, the {countries} countries are put into "
        "{groups:# group}; the largest has {largest} and the smallest {smallest}.",
        "The groups differ most in the share of {contrast:label}: a mean of {high:.0%} in group {high_group} "
        "({high_members:list}) against {low:.0%} in group {low_group} ({low_members:list}).",
        "The groups are {separated} separated (mean silhouette {silhouette:.2f}).",
        "Of 2 to {most_tried} groups, the Caliński-Harabasz index favours {advised}.",
    ],
    figures=[
        KeyFigure("Groups", "groups", "0", "of {countries} countries"),
        KeyFigure("Markets used", "markets_kept", "0", "of {markets_given}"),
        KeyFigure("Separation", "silhouette", DECIMAL_2, "mean silhouette"),
        KeyFigure("{contrast:label}, highest", "high", "0%", "mean share in group {high_group}"),
        KeyFigure("{contrast:label}, lowest", "low", "0%", "mean share in group {low_group}"),
    ],
    chart=DENDROGRAM,
    assumed=[
        Sentence("Only these markets are clustered on: {markets:label}.", 'in_markets<>""'),
        Sentence(
            "The paper's screening dropped {screen_dropped:list} as constant or nearly repeated by the other shares; "
            "the option max_vif sets the limit.",
            'fact_screen_dropped<>""',
        ),
        Sentence(
            "In the study of scale, screening dropped {scale_screen_dropped:list}.", 'fact_scale_screen_dropped<>""'
        ),
        Sentence("Each share is standardised, so a small market counts as much as a large one.", 'in_norm="zscore"'),
        NUMBERS_ARE_CHOSEN,
    ],
    title="A typology of spending structures",
)

STUDY = Study(
    title="A typology of farm-market intervention",
    field="clustering",
    question="Which countries spend alike on their farm markets, and what marks each group?",
    citation='Anna Jankowska, "Zastosowanie analizy skupień dla zobrazowania interwencjonizmu na poszczególnych '
    'rynkach rolnych w krajach EŚW".',
    data="The paper's own: EU spending on intervention in ten countries of Central and Eastern Europe (CEE), in "
    "2004-2012 and by market in 2012. It does not print the data behind its Figure 1 and Table 2.",
    sheets=[*SPENDING, *CLUSTERS, OVERVIEW, *SCALE_STUDY, CHART_DATA, *WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "Every country has a group.",
            "COUNT(out_groups[Cluster])=ROWS(out_groups)-1",
            "A country with a blank has no group. Enter 0 where nothing was spent.",
        ),
        Check(
            "The first column of the spending was read as names.",
            "INDEX(out_shares,1,2)=INDEX(in_spending,1,2)",
            'The first column of the spending was not read as names, and counts as a market. Head it "id".',
        ),
        Check(
            "No group is a single country.",
            "MIN(out_members[Size])>1",
            "A group is a single country, which may be an outlier. Lower the option clusters.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    unit="million euro",
    method="Each country's spending on a market is taken as a share of its total. Shares that the others nearly repeat "
    "are dropped by their variance inflation factors, and the rest are scaled. Ward's method then merges, step by "
    "step, the two groups whose union adds least to the variance. A group is described by its mean shares, or by the "
    "median where they vary much. The study of scale groups the countries in the same way by indicators of size.",
    synonyms=["Ward", "dendrogram", "hierarchical clustering", "agricultural policy", "subsidies", "analiza skupień"],
)
