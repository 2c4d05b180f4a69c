"""The printed Tables 1, 3 and 4 and the groups of Figure 2, from the printed amounts."""

from quantsheet.templates.kit import PERCENT, Columns, Comparison, Figure, Figures, Paper, Printed, Result
from quantsheet.templates.studies.intervention_clusters.formulas import MARKETS, pooled, sector_totals, weighted

_ALL_MARKETS = (
    "Cereals, Rice, Refunds, Food programmes, Sugar, Olive oil, Fibre plants, Fruit and vegetables, Wine, Promotion, "
    "Other crops, Milk, Beef, Pigs/poultry/bees"
).split(", ")
_TOTALS = {"crop_total": "Crops", "livestock_total": "Livestock", "total": "All markets"}


def _mean_share(heading: str, *countries: str) -> str:
    return f"AVERAGE({','.join(f'paper_overview[{country}, {heading}]' for country in countries)})"


PAPER = Paper(
    [
        Figures(
            "Table 1 and the text",
            [
                Figure("CEE, million euro", "3881.3", "SUM(paper_overview[2])"),
                Figure("CEE, per cent on crops", "85.6", weighted("paper_overview", 3)),
                Figure("CEE, euro per hectare", "74.1", pooled("paper_overview", 5), "differs"),
                Figure("CEE, per cent of value added", "2.0", pooled("paper_overview", 6), "differs"),
                Figure("CEE, per cent of output", "7.3", pooled("paper_overview", 7), "differs"),
                Figure("EU-15 over CEE", "12", "paper_aggregates[EU-15, Million euro]/SUM(paper_overview[2])"),
                Figure(
                    "Crops, the five highest",
                    "92.1",
                    _mean_share("Crops %", "Romania", "Bulgaria", "Hungary", "Slovakia", "Poland"),
                ),
                Figure("Crops, the next three", "77.1", _mean_share("Crops %", "Czechia", "Latvia", "Slovenia")),
                Figure("Livestock, the other two", "67.1", _mean_share("Livestock %", "Estonia", "Lithuania")),
            ],
            note="Hectares, value added and output are not printed, so they are implied by the rounded country rows.",
        ),
        Figures(
            "Screening and Figure 2",
            [
                Figure("Largest VIF", "6.9", "MAX(out_paper_screen[First VIF])"),
                Figure(
                    "Countries in their printed group",
                    "10",
                    'SUMPRODUCT(1*(REPT("I",out_paper_clusters[Cluster])=paper_figure_2[Group]))',
                ),
            ],
        ),
        Comparison(
            "Table 3. Profiles of the groups, in per cent",
            "table-3.csv",
            "100*out_paper_profile",
            labels=2,
            renamed={"I": "1", "II": "2", "cv": "V", "positional_cv": "V_Q"},
            note="Three coefficients that are printed as 0.0 have a zero denominator, and are left blank here.",
        ),
        Comparison(
            "Table 4. Totals, in million euro",
            "table-4-amounts.csv",
            "out_paper_totals_across",
            rows=list(_TOTALS),
            renamed=_TOTALS,
        ),
        Comparison("Table 4. Shares, in per cent", "table-4-shares.csv", "100*out_paper_shares", rows=_ALL_MARKETS),
        Printed("figure_1", "Figure 1. The paper's subgroups", "figure-1-groups.csv"),
        Printed("table_2", "Table 2 as printed; its inputs are not", "table-2.csv"),
    ],
    workings=[
        Printed("overview", "Table 1 as printed", "intervention-2004-2012.csv"),
        Printed("aggregates", "Table 1. Aggregates, as printed", "table-1-aggregates.csv"),
        Printed("spending", "Table 4 as printed, by country", "spending-2012.csv"),
        Printed("figure_2", "Groups of Figure 2", "figure-2-groups.csv"),
        Columns("paper_totals", "Totals", sector_totals("paper_spending", "11"), "fixed"),
        Result("paper_totals_across", "Totals, as in Table 4", "TRANSPOSE(out_paper_totals)"),
        Result("paper_shares", "Shares", "TRANSPOSE(ROW_SHARES(paper_spending))", formats={"*": PERCENT}),
        Result("paper_six", "The six markets", f'ROW_SHARES(paper_spending,"{MARKETS}")', formats={"*": PERCENT}),
        Result("paper_screen", "Screening", "SCREEN_VIF(out_paper_six)"),
        Result("paper_clusters", "Clusters", "CLUSTER_WARD(out_paper_six,2)"),
        Result(
            "paper_profile", "Profiles", "CLUSTER_PROFILE(out_paper_six,out_paper_clusters,0.5)", formats={"*": PERCENT}
        ),
    ],
)
