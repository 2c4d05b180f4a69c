"""What does not depend on the user's data: a worked example, and the ranges that the paper quotes."""

from quantsheet.templates.kit import DECIMAL_2, DECIMAL_4, Columns, Paper, Printed, Result, Sheet, Text
from quantsheet.templates.kit.phrases import inner_cells

SCENARIOS = {"Optimistic": 1, "Neutral": 0, "Pessimistic": -1}

_MEAN, _SD = "paper_example[Mean]", "paper_example[Standard deviation]"
_WAY = "SIGN(paper_intervals[Desired low]-paper_intervals[Danger low])"
_COVARIANCE = f"{inner_cells('paper_example_r')}*MMULT({_SD},TRANSPOSE({_SD}))"
_BANDS = {
    **{name: f"paper_intervals[{name} low],paper_intervals[{name} high]" for name in ("Desired", "Danger")},
    **{name: f"out_example_values[{name}]-{_SD},out_example_values[{name}]+{_SD}" for name in SCENARIOS},
}


def _steps(step: int, moment: str, index: str, code: str) -> list[Columns | Result]:
    name = f"example_{moment.lower()}"
    scenarios = f"INDEX(out_{name},1,4):INDEX(out_{name},ROWS(out_{name}),6)"
    moments = {band: f"out_band_{band.lower()}[{moment}]" for band in _BANDS}
    return [
        Columns(
            name,
            f"Step {step}. The {moment.lower()} within each interval, and within a band of one standard deviation",
            {"Indicator": "paper_example[#labels]", **moments},
            "fixed",
            formats={"*": code},
        ),
        Result(
            f"{name}_index",
            f"Step {step + 1}. Mahalanobis distances, and {index}",
            f"SAFETY_INDEX(TRANSPOSE({scenarios}),out_{name}[Desired],out_{name}[Danger],{_COVARIANCE})",
            formats={"*": DECIMAL_4},
        ),
    ]


WORKED_EXAMPLE = Sheet(
    "Worked example",
    "One period, step by step",
    [
        Printed("example", "An invented bank", "worked-example.csv"),
        Printed("example_r", "Its correlations", "standin-correlations.csv"),
        Printed("intervals", "The paper's intervals", "benchmarks.csv"),
        Columns(
            "example_values",
            "Step 1. The mean, moved by one standard deviation",
            {
                "Indicator": "paper_example[#labels]",
                **{name: f"{_MEAN}+({steps})*{_WAY}*{_SD}" for name, steps in SCENARIOS.items()},
            },
            "fixed",
        ),
        *(
            Result(f"band_{band.lower()}", f"Moments: {band.lower()}", f"INTERVAL_MOMENTS({ends},{_MEAN},{_SD})")
            for band, ends in _BANDS.items()
        ),
        *_steps(2, "Mean", "R_E", DECIMAL_4),
        *_steps(4, "Variance", "R_Var", "0.0000000"),
    ],
    note="With truncated moments and no sampling noise. Your data do not change it.",
    workings=True,
)

PAPER = Paper(
    [
        Printed("ranges", "Approximate ranges quoted in the text", "text-ranges.csv", formats={"R_*": DECIMAL_2}),
        Text(
            "Why nothing is recomputed",
            [
                "The paper has no tables, and prints no bank data, moments or seed. These ranges are for orientation "
                "beside the Banks sheet, whose example banks are simulated and are not these.",
            ],
        ),
    ],
    note="The paper's inputs are not printed, so its results cannot be checked.",
)
