from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    PERCENT,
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
from quantsheet.templates.studies.capital_structure_pca.paper import PAPER
from quantsheet.templates.studies.capital_structure_pca.summary import FACTS, ITEMS, LOADINGS_CHART, SUMMARY

RATIOS = ("Sales growth", "Liquidity", "Tax shield", "Return on equity", "Tangibility", "Asset growth")
FORMATS = {"Factor": "0", "Cumulative*": PERCENT, "Share": PERCENT, "*": DECIMAL_2}

SIX = "INDEX(out_ratios,1,3):INDEX(out_ratios,ROWS(out_ratios),8)"
COMPANIES, YEARS, DEBT = (f"INDEX(out_ratios,0,{place})" for place in (1, 2, 9))
ONE_YEAR = f'TABLE_COLUMNS(TABLE_ROWS(out_ratios,"Year",in_year),"{", ".join(RATIOS)}")'


def item(name: str) -> str:
    place = ITEMS.index(name) + 1
    return f"INDEX(in_statements,2,{place}):INDEX(in_statements,ROWS(in_statements),{place})"


def quotient(numerator: str, denominator: str) -> str:
    """Blank unless the denominator is positive: a loss over negative equity is no profit."""
    above, below = item(numerator), item(denominator)
    return f'IF(({above}<>"")*({below}>0),{above}/{below},"")'


def growth(name: str) -> str:
    return f'TABLE_VALUES(PANEL_TRANSFORM(in_statements,{ITEMS.index(name) - 1},"growth"),1)'


def loadings(name: str, title: str, method: str, reported: bool = True) -> Result:
    return Result(
        name,
        title,
        f"FACTOR_FIT({SIX},{method},in_dimensions,{YEARS},in_rotation)",
        "rows",
        formats=FORMATS,
        shades=[Highlight("ABS(@)>in_min_loading", columns=RATIOS)],
        reported=reported,
        quiet=not reported,
    )


DATA = [
    Sheet(
        "Statements",
        "Financial statements",
        [
            Options(
                "Options",
                [
                    Option("method", "Method", "centroid", choices=("centroid", "principal_axis", "pca")),
                    Option("dimensions", "Factors", "kaiser", choices=("kaiser", 1, 2, 3)),
                    Option("rotation", "Rotation", "none", choices=("none", "varimax")),
                    Option("min_loading", "A loading dominates above", 0.7),
                    Option("alpha", "Significance level", 0.05),
                    Option(
                        "year",
                        "Year to show",
                        2015,
                        note="Blank: the last",
                        goes_with="statements",
                        blank_means="MAX(INDEX(in_statements,0,2))",
                    ),
                ],
            ),
            Input(
                "statements",
                "A row per company and year{example_statements: (simulated)|}",
                "standin-statements.csv",
                formats={"Year": "0", "*": AMOUNT},
            ),
        ],
        note="Keep the order of the columns; the headings are free. Growth needs the year before, so the first year "
        "gets no factors.",
    ),
    Sheet(
        "Ratios",
        "The six ratios and the debt ratio",
        [
            Columns(
                "ratios",
                "Ratios",
                {
                    "Company": item("company"),
                    "Year": item("year"),
                    "Sales growth": growth("sales"),
                    "Liquidity": quotient("current_assets", "current_liabilities"),
                    "Tax shield": quotient("depreciation", "assets"),
                    "Return on equity": quotient("profit", "equity"),
                    "Tangibility": quotient("tangibles", "assets"),
                    "Asset growth": growth("assets"),
                    "Debt ratio": quotient("liabilities", "assets"),
                },
                formats={"Year": "0", "*": DECIMAL_4},
                reported=False,
            )
        ],
        note="Liquidity is the current ratio. The tax shield, tangibility and the debt ratio are depreciation, "
        "tangible assets and liabilities over assets. A ratio is blank unless its denominator is positive. The paper "
        "calls the six GR, LIQ, NDTS, ROE, TANG and SIZE.",
    ),
    Sheet(
        "Debt",
        "How indebted the companies are",
        [
            Chart("Mean debt ratio", "line", ["out_debt[Debt ratio]"], "Year", "Liabilities over assets", look="both"),
            Result(
                "debt",
                "Table 2. Mean debt ratio",
                f'GROUP_STATS({DEBT},{YEARS},"mean")',
                "rows",
                headings={"Group": "Year"},
                formats=FORMATS,
                reported=False,
            ),
        ],
    ),
]

FACTORS = [
    Sheet(
        "Factors",
        "Factors, year by year",
        [
            loadings("factors", "Table 3. Loadings", "in_method"),
            loadings("components", "Principal components", '"pca"', reported=False),
        ],
        note="Eigenvalues and cumulative shares are those of the correlation matrix, whatever the method. Loadings "
        "above {min_loading:label} in size dominate their factor, and are marked.",
    ),
    Sheet(
        "Dominant",
        "The variables that dominate the factors",
        [
            Chart("Years of dominance", "stacked_column", "out_counts", "Variable", "Years"),
            Result("names", "By year", 'LOADING_SUMMARY(out_factors,in_min_loading,"names")', "rows", reported=False),
            Result(
                "counts",
                "Number of years in which each ratio dominates",
                "LOADING_SUMMARY(out_factors,in_min_loading)",
                "columns",
                shades=[ColourScale()],
            ),
        ],
    ),
    Sheet(
        "One year",
        "The year {year:label}",
        [
            LOADINGS_CHART,
            Chart("Scree plot", "line", ["out_scree[Eigenvalue]"], "Component", "Eigenvalue", look="both"),
            Result(
                "two",
                "A fit of exactly two factors",
                f"FACTOR_FIT({ONE_YEAR},in_method,2,,in_rotation)",
                formats=FORMATS,
                reported=False,
                quiet=True,
            ),
            Columns(
                "plane",
                "Loadings on two factors",
                {
                    heading: f"TRANSPOSE(INDEX(out_two,{row},5):INDEX(out_two,{row},10))"
                    for row, heading in enumerate(("Variable", "Factor 1", "Factor 2"), 1)
                },
                "fixed",
                formats=FORMATS,
                when=When("ROWS(out_two)>2", "Off: there is only one factor."),
            ),
            Result("scree", "Eigenvalues", f"PCA({ONE_YEAR})", formats=FORMATS),
            Result(
                "adequacy",
                "Do the data suit factoring?",
                f'FACTOR_FIT({ONE_YEAR},"pca","show=adequacy")',
                headings={"n": "Companies", "df": "Degrees of freedom"},
                formats={"Companies": "0", "Degrees*": "0", "p-value": P_VALUE, "*": DECIMAL_2},
                note="A Kaiser-Meyer-Olkin measure (KMO) below 0.5 is usually read as no.",
            ),
        ],
    ),
    Sheet(
        "Regression",
        "Do the ratios explain debt?",
        [
            Result(
                "regression",
                "The debt ratio on the six ratios, all years pooled",
                f'OLS_FIT({DEBT},{SIX},,,"cluster",{COMPANIES})',
                formats={"p-value": P_VALUE, "t": DECIMAL_2, "*": DECIMAL_4},
                shades=[Highlight("@<in_alpha", columns=["p-value"])],
                note="Standard errors are clustered by company.",
            )
        ],
        note="The debt ratio never enters the factor analysis, which therefore cannot show that these variables drive "
        "it. This regression goes beyond the paper.",
    ),
]

STUDY = Study(
    title="Factors of capital structure",
    field="multivariate",
    question="Which of the usual drivers of leverage move together, and is that pattern stable from year to year?",
    citation='"The influence of selected factors of capital structure of companies listed on the Warsaw Stock '
    'Exchange", in Polish. The copy that was used names no author.',
    data="The statements of 40 firms in 1999-2015 are simulated, since the paper does not print its own. The Paper "
    "sheet uses its printed tables.",
    sheets=[*DATA, *FACTORS],
    paper=PAPER,
    checks=[
        Check(
            "Liabilities and equity add up to assets, within 1%.",
            f"SUMPRODUCT(1*(ABS({item('liabilities')}+{item('equity')}-{item('assets')})>0.01*{item('assets')}))=0",
            "In some rows, liabilities and equity do not add up to assets. Check the figures and the columns' order.",
        ),
        Check(
            "Every year after the first has factors.",
            "SUMPRODUCT(1*(out_factors[Factor]=1))=ROWS(out_debt)-2",
            "Some years have no factors: they have too few complete companies, or the year before them is missing.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Six ratios are taken from each company's statements: growth of sales and of assets, the current ratio, "
    "return on equity, and depreciation (the tax shield) and tangible assets over all assets. Factors are extracted "
    "from their correlations, each year apart; Kaiser's rule keeps as many as there are eigenvalues above 1. The debt "
    "ratio, liabilities over assets, is then regressed on the six with all years pooled and errors clustered by "
    "company.",
    synonyms=["factor analysis", "principal components", "PCA", "leverage", "financial ratios", "struktura kapitału"],
)
