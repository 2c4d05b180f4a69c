from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    WHOLE,
    Button,
    Chart,
    Check,
    ColourScale,
    Columns,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.investment_attractiveness.comparison import COMPARISON, DEPENDENT
from quantsheet.templates.studies.investment_attractiveness.paper import PAPER

PROFILES = 'TABLE_COLUMNS(BLOCK_INDEX(in_data,in_structure,in_weights,"profile"),out_block_weights[Block])'
FAILS = Highlight('OR(@="fail",@="no")', "bad")


def index(view: str) -> str:
    return f'BLOCK_INDEX(in_data,in_structure,in_weights,"{view}")'


def pls(view: str) -> str:
    return f'PLS_PATH(in_data,in_pls_structure,in_paths,in_method,in_folds,"{view}")'


def loadings(number: int) -> tuple[Chart, Columns]:
    rows = f'TABLE_ROWS(out_outer,"Latent",INDEX(out_latents,1,{number + 1}))'
    table = Columns(
        f"loadings_{number}",
        f"Latent {number}",
        {
            "Variable": f"TABLE_VALUES({rows},1)",
            "Latent": f'TABLE_VALUES({rows},"Latent")',
            "Absolute loading": f'ABS(TABLE_VALUES({rows},"Loading"))',
        },
        formats={"Absolute loading": "0.000"},
        when=When(f"COLUMNS(out_latents)>{number}", f"Off: there is no latent {number}."),
    )
    series = [f"out_{table.name}[Absolute loading]"]
    title = f"Figure {number + 3}. Loadings of latent {number}"
    return Chart(title, "column", series, "Indicator", "Absolute loading", y_range=(0, 1)), table


LOADING_CHARTS, LOADING_TABLES = zip(*map(loadings, range(1, 6)), strict=True)

DATA = [
    Sheet(
        "Data",
        "The districts",
        [Input("data", "Districts by variables", "standin-districts.csv", "both")],
        note="Columns that the Structure sheet does not list are ignored. The example is simulated.",
    ),
    Sheet(
        "Structure",
        "How the variables form blocks",
        [
            Options(
                "Options",
                [
                    Option("weights", "Weights of the blocks", "iterated", choices=("iterated", "equal")),
                    Option("method", "PLS scheme", "centroid", choices=("centroid", "factor", "path")),
                    Option("folds", "Rounds of blindfolding", 11),
                ],
            ),
            Input("structure", "Table A. Variables of the index", "variables.csv", goes_with="data"),
            Input("pls_structure", "Indicators of the PLS model", "pls-structure.csv", goes_with="data"),
            Input("paths", "Its paths", "paths.csv", goes_with="data"),
        ],
        note="S or max if more is better, D or min if less. Leave the last two tables empty to switch PLS off.",
    ),
]

INDEX = [
    Sheet(
        "Index",
        "Investment attractiveness, from 0 to 100",
        [
            Result(
                "index",
                "Block scores, the overall score, rank and class",
                index("summary"),
                "both",
                formats={"Rank": WHOLE, "*": "0.0"},
                shades=[ColourScale(columns=["Overall"])],
            )
        ],
        needs=["structure"],
    ),
    Sheet(
        "Weights",
        "How much each block counts",
        [
            Result("block_weights", "Table 1. Weights", index("weights"), "rows", formats={"Weight": PERCENT}),
            Result(
                "correlated",
                "Variables that repeat one another",
                index("correlated"),
                "rows",
                formats={"r": DECIMAL_2},
                note="Consider multipliers of 1/2 for a pair, 1/3 for a triple.",
            ),
            Result(
                "iterations",
                "Round by round",
                index("iterations"),
                "both",
                formats={"Round": WHOLE, "*": "0.000000"},
            ),
        ],
        needs=["structure"],
    ),
    Sheet(
        "Classes",
        "Strengths and weaknesses",
        [
            Result(
                "classes",
                "Class in each block, A to F",
                index("classes"),
                "both",
                shades=[Highlight('@="A"'), Highlight('@="F"', "bad")],
            )
        ],
        needs=["structure"],
    ),
    Sheet(
        "Profile",
        "One district against the best",
        [
            Options(
                "Options",
                [
                    Option(
                        "district",
                        "District",
                        "D001",
                        choices="in_data[1]",
                        note="Blank: the first",
                        blank_means="INDEX(out_index,2,1)",
                        goes_with="data",
                    ),
                    Option("shortlist", "Shortlist from", 0.9, format="0%", note="Of the best score"),
                ],
            ),
            Chart("Profile", "radar", ["out_profile[Share of the best]"], "Block", "Share of the best", y_range=(0, 1)),
            Columns(
                "profile",
                "By block",
                {
                    "Block": "out_block_weights[Block]",
                    "Share of the best": f"TRANSPOSE(TABLE_VALUES({PROFILES},,in_district))",
                    "Districts on the shortlist": f"MMULT(TRANSPOSE(1*(TABLE_VALUES({PROFILES})>=in_shortlist)),"
                    "SIGN(out_index[Rank]))",
                },
                formats={"Share of the best": "0%"},
            ),
        ],
        needs=["structure"],
    ),
]

PLS = [
    Sheet(
        "PLS",
        "A second opinion by soft modelling",
        [
            Result(
                "equation",
                "Equation 5. The paths",
                pls("summary"),
                "rows",
                formats={"*": DECIMAL_4},
                shades=[FAILS],
            ),
            Result("outer", "Weights and loadings", pls("outer"), "rows", formats={"*": DECIMAL_4}, shades=[FAILS]),
            Result("quality", "Quality", pls("quality"), "rows"),
            Result(
                "pruned", "Indicators that pass", pls("pruned"), "rows", note="The button on About keeps only these."
            ),
        ],
        note="The errors come from blindfolding, and are far smaller than sampling errors.",
        needs=["pls_structure", "paths"],
    ),
    Sheet(
        "Latents",
        "The districts by the PLS model",
        [
            shared.ranked(
                "latent_classes",
                "Classes by the dependent latent",
                f'TABLE_COLUMNS(RANK_GROUPS(TABLE_COLUMNS(out_latents,{DEPENDENT}),"sd6"),"Score,Rank,Group name")',
            ),
            shared.scaled("latents", "Scores", pls("scores"), centre=0),
        ],
        needs=["pls_structure", "paths"],
    ),
    Sheet(
        "Loadings",
        "Which indicators carry each latent",
        [*LOADING_CHARTS, *LOADING_TABLES],
        note="The first five latents, in their order on the Latents sheet. The PLS sheet has the loadings of all.",
    ),
]

STUDY = Study(
    title="Investment attractiveness of districts",
    field="ranking",
    question="Which districts are the most attractive to investors, where do their strengths lie, and does a PLS path "
    "model agree with the weight-correlation index?",
    citation='"The weight-correlation method and soft modelling in the analysis of investment attractiveness of Polish '
    "districts\"; the index is Hanna Godlewska-Majkowska's.",
    data="The paper does not print its data. The 379 districts are simulated here from its loadings; the variables, "
    "blocks and paths are the paper's. The Paper sheet uses the paper's own results.",
    sheets=[*DATA, *INDEX, *PLS, *COMPARISON],
    paper=PAPER,
    checks=[
        Check("Table A on the Structure sheet lists the variables of the index.", "COUNTA(in_structure)>0"),
        Check("Every block counts towards the overall score.", "MIN(out_block_weights[Weight])>0"),
        Check("The PLS model predicts better than the mean.", "out_equation[Stone-Geisser, Estimate]>0"),
    ],
    buttons=[Button("Drop failing indicators", "replace", "pls_structure", "pruned")],
)
