from dataclasses import replace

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
from quantsheet.templates.kit.phrases import column_span, count_where
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.investment_attractiveness.comparison import COMPARISON, COMPARISON_WORKINGS, DEPENDENT
from quantsheet.templates.studies.investment_attractiveness.paper import PAPER
from quantsheet.templates.studies.investment_attractiveness.summary import FACTS, SCORES, SUMMARY

BLOCK_SHARES = column_span("out_shares", 1, "ROWS(out_block_weights)")
SHARE_VALUES = "(INDEX(out_shares,2,2):INDEX(out_shares,ROWS(out_shares),ROWS(out_block_weights)))"
FAILS = Highlight('OR(@="fail",@="no")', "bad")


def index(view: str) -> str:
    return f'BLOCK_INDEX(in_data,in_structure,in_weights,"{view}")'


def pls(view: str) -> str:
    return f'PLS_PATH(in_data,in_pls_structure,in_paths,in_method,in_folds,"{view}")'


def loadings(number: int) -> tuple[Chart, Columns]:
    """A latent's indicators stand together in the table of loadings."""
    own = f"out_outer[Latent]=INDEX(out_latents,1,{number + 1})"
    above = f"MATCH(1,1*({own}),0)"

    def part(column: int) -> str:
        return f"(INDEX(out_outer,{above}+1,{column}):INDEX(out_outer,{above}+{count_where(own)},{column}))"

    table = Columns(
        f"loadings_{number}",
        f"Latent {number}",
        {"Variable": part(1), "Absolute loading": f"ABS({part(5)})"},
        formats={"Absolute loading": "0.000"},
        when=When(f"COLUMNS(out_latents)>{number}", f"Off: there is no latent {number}."),
        reported=False,
    )
    series = [f"out_{table.name}[Absolute loading]"]
    title = f"Figure {number + 3}. Loadings of {{latent_{number}:label}}"
    return Chart(title, "column", series, "Indicator", "Absolute loading", y_range=(0, 1)), table


LOADING_CHARTS, LOADING_TABLES = zip(*map(loadings, range(1, 6)), strict=True)

DATA = [
    Sheet(
        "Data",
        "The districts",
        [Input("data", "Districts by variables", "standin-districts.csv", "both")],
        note="Columns that the Structure sheet does not list are ignored.{example_data: The example is simulated.|}",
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
        "The index, from 0 to 100",
        [
            Result(
                "index",
                "Block scores, the overall score, rank and class",
                index("summary"),
                "both",
                formats={"Rank": WHOLE, "*": "0.0"},
                shades=[ColourScale(columns=["Overall"])],
                note="Class A begins one standard deviation above the mean, and F lies more than one below it.",
            ),
            SCORES,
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
                reported=False,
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
                reported=False,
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
            Chart(
                "Profile of {profiled:label}",
                "radar",
                ["out_profile[Share of the best]"],
                "Block",
                "Share of the best",
                y_range=(0, 1),
            ),
            Columns(
                "profile",
                "{profiled:label} by block",
                {
                    "Block": "out_block_weights[Block]",
                    "Share of the best": f"TRANSPOSE(TABLE_VALUES({BLOCK_SHARES},,in_district))",
                    "Districts on the shortlist": f"MMULT(TRANSPOSE(1*({SHARE_VALUES}>=in_shortlist)),"
                    "SIGN(out_index[Rank]))",
                },
                formats={"Share of the best": "0%"},
                note="The shortlist holds those with at least {shortlist:.0%} of the block's best score.",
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
                "The paths{example: (equation 5)|}",
                pls("summary"),
                "rows",
                formats={"*": DECIMAL_4},
                shades=[FAILS],
            ),
            Result(
                "outer",
                "Weights and loadings",
                pls("outer"),
                "rows",
                formats={"*": DECIMAL_4},
                shades=[FAILS],
                reported=False,
            ),
            Result(
                "quality",
                "Quality",
                pls("quality"),
                "rows",
                note="AVE is the average variance extracted.",
                reported=False,
            ),
            Result(
                "pruned",
                "Indicators that pass",
                pls("pruned"),
                "rows",
                note="The button on About keeps only these.",
                reported=False,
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
                f'RANK_GROUPS(TABLE_COLUMNS(out_latents,{DEPENDENT}),"sd6")',
                reported=False,
            ),
            shared.scaled("latents", "Scores", pls("scores"), centre=0),
        ],
        needs=["pls_structure", "paths"],
    ),
    Sheet(
        "Loadings",
        "Which indicators carry each latent",
        [*LOADING_CHARTS, *LOADING_TABLES],
        note="Up to five latents are drawn. The workbook's PLS sheet has the loadings of all.",
    ),
]

WORKINGS = shared.workings_sheet(
    Columns(
        "overall",
        "The index",
        {"Object": "out_index[#labels]", "Score": "out_index[Overall]", "Rank": "out_index[Rank]"},
    ),
    *shared.halves("out_overall"),
    *COMPARISON_WORKINGS,
    replace(shared.working("shares", "Scores as shares of the best", index("profile"), "both"), needs=["structure"]),
)

STUDY = Study(
    title="Investment attractiveness of districts",
    field="ranking",
    question="Which districts score best on an index of themed blocks, such as their appeal to investors, where do "
    "their strengths lie, and does a PLS path model agree?",
    citation='"The weight-correlation method and soft modelling in the analysis of investment attractiveness of Polish '
    "districts\"; the index is Hanna Godlewska-Majkowska's.",
    data="The paper does not print its data. The 379 districts are simulated here from its loadings; the variables, "
    "blocks and paths are the paper's. The Paper sheet uses the paper's own results.",
    sheets=[*DATA, *INDEX, *PLS, *COMPARISON, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "Table A on the Structure sheet lists the variables of the index.",
            "COUNTA(in_structure)>0",
            "There is no index yet. List each variable and its block in the input structure (Table A).",
        ),
        Check(
            "Every block counts towards the overall score.",
            "MIN(out_block_weights[Weight])>0",
            "A block runs against the others and so has the weight 0. Check its directions, or set the option weights "
            "to equal.",
        ),
        Check(
            "The PLS model predicts better than the mean.",
            "out_equation[Stone-Geisser, Estimate]>0",
            "The PLS model predicts no better than the mean, so it is no second opinion. Revise the input "
            "pls_structure.",
        ),
    ],
    buttons=[Button("Drop failing indicators", "replace", "pls_structure", "pruned")],
    summary=SUMMARY,
    facts=FACTS,
    method="Each variable is scaled from 0 for the worst object to 100 for the best, and a block's score is the mean "
    "of its variables. The overall score weights the blocks equally, or by their correlations with that score, found "
    "by iteration. Classes A to F are cut at the mean and at a half and a whole standard deviation on either side. A "
    "path model estimated by partial least squares (PLS) gives a second score, with weights of its own.",
    synonyms=["weight-correlation method", "PLS-SEM", "soft modelling", "sub-indices", "atrakcyjność inwestycyjna"],
)
