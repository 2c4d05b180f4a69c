from dataclasses import replace

from quantsheet.templates.kit import AMOUNT, Check, Input, Option, Options, Sheet, Study
from quantsheet.templates.workbenches.claims_reserving import methods, risk
from quantsheet.templates.workbenches.claims_reserving.development import ON_INCURRED, ON_PAID
from quantsheet.templates.workbenches.claims_reserving.parts import ALIKE
from quantsheet.templates.workbenches.claims_reserving.summary import FACTS, SUMMARY

TRIANGLES = [
    Sheet(
        "Paid",
        "Paid claims",
        [
            Options(
                "Triangles",
                [Option("kind", "The triangles are", choices=("cumulative", "incremental"), note="Blank: inferred")],
            ),
            Input("paid", "Paid claims by origin and lag", "simulated-paid.csv", "both", formats={"*": AMOUNT}),
        ],
        note="Origins (accident or underwriting periods) in rows and lags in columns. Leave the future blank: 0 means "
        "nothing paid. A list of origin, lag and amount does as well. This triangle is all that is needed.",
    ),
    Sheet(
        "Incurred",
        "Incurred claims",
        [
            Input(
                "incurred",
                "Incurred claims by origin and lag",
                "simulated-incurred.csv",
                "both",
                formats={"*": AMOUNT},
                goes_with="paid",
            )
        ],
        note="Optional: paid claims plus case reserves, in the same shape. They switch on the incurred and the Munich "
        "chain ladder, and split the reserve into case reserves and IBNR.",
    ),
]

ATTEMPTS = [
    replace(methods.MUNICH.block, when=ALIKE),
    *(attempt.block for attempt in (risk.MACK, risk.BOOTSTRAP, risk.EXPERIENCE)),
]

STUDY = Study(
    title="Claims reserving",
    field="reserving",
    question="What should be held for outstanding claims, on which judgements does that rest, and how uncertain is it?",
    citation='Mario Wüthrich and Michael Merz (2008), "Stochastic claims reserving methods in insurance", Wiley.',
    data="Simulated: ten accident years of a liability portfolio, with its premium. The prior loss ratio and the "
    "discount rate are invented.",
    sheets=[
        *TRIANGLES,
        methods.PREMIUM,
        risk.BASIS,
        *ON_PAID.sheets(),
        *ON_INCURRED.sheets(),
        methods.OTHER_METHODS,
        methods.SELECTION,
        methods.RESERVE,
        risk.LIABILITY,
        risk.UNCERTAINTY,
        risk.DIAGNOSTICS,
        Sheet("Workings", "Workings", [*methods.WORKINGS, *risk.WORKINGS, *ATTEMPTS]),
        *ON_PAID.workings(),
        *ON_INCURRED.workings(),
    ],
    checks=[
        Check(
            "The paid and the incurred triangle have the same origins, lags and latest diagonal.",
            ALIKE.condition,
            "The paid and the incurred triangle differ in their origins, lags or latest diagonal, so incurred claims "
            "are not used. Give both the same shape.",
        ),
        Check(
            "Incurred claims are at least the claims paid.",
            "out_incurred_chain_ladder[Total, Latest]>=out_paid_chain_ladder[Total, Latest]",
            "Paid claims exceed incurred claims. The input incurred must hold paid claims plus case reserves.",
        ),
        Check(
            "The paid triangle does not look like the other kind than the one chosen.",
            "NOT(out_paid[#has warning])",
            "The paid triangle may be misread. See the warning below, and the option kind.",
        ),
        Check(
            "Premium and claims seem to be in one unit.",
            "AND(out_cape_cod[Total, Loss ratio]>0.02,out_cape_cod[Total, Loss ratio]<10)",
            "Claims are under 2% of premium or over ten times as much. Give the input premium in the triangle's unit.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    unit="thousand EUR",
    method="The chain ladder develops each origin's latest amount by age-to-age factors, which are averages of the "
    "link ratios unless a judgement is recorded. Bornhuetter-Ferguson, Benktander and Cape Cod combine the paid "
    "pattern with premium, and the Munich chain ladder (Quarg and Mack) projects paid and incurred claims together. "
    "The selected ultimate is a weighted mean of these methods per origin; the reserve is that less the claims paid, "
    "and is paid out in the paid pattern. Standard errors follow Mack (1993, 1999) to ultimate and Merz and Wüthrich "
    "(2008) over one year. Claims handling expenses, reinsurance and inflation beyond that in the triangle are not "
    "allowed for.",
    synonyms=[
        *("IBNR", "loss reserving", "run-off triangle", "chain ladder", "link ratio", "age-to-age factor", "LDF"),
        *("Bornhuetter-Ferguson", "Cape Cod", "Mack", "claims development result", "CDR", "Solvency II", "IFRS 17"),
        *("risk adjustment", "actual versus expected", "rezerwa szkodowa", "trójkąt szkód"),
    ],
)
