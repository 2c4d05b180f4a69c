"""For paid and for incurred claims: the link ratios, the judgements on them, and the chain ladder that follows."""

from dataclasses import dataclass

from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_4,
    TEXT,
    Chart,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    When,
)
from quantsheet.templates.kit.names import MOST_SERIES
from quantsheet.templates.workbenches.claims_reserving.parts import ALIKE, AMOUNTS

RATIOS = {"*": "0.000"}


@dataclass(frozen=True)
class Basis:
    """`prefix` begins the names of its options and judgements."""

    name: str
    prefix: str
    when: When | None = None

    @property
    def triangle(self) -> str:
        return f'out_{self.name},"cumulative"'

    def factors(self, view: str) -> str:
        choices = ",".join(
            f"in_{self.prefix}{each}" for each in ("average", "diagonals", "exclude", "drop", "selected")
        )
        tail = f",in_{self.prefix}tail" * (view == "judgements")
        return f'DEVELOPMENT_FACTORS({self.triangle},{choices},"{view}"{tail})'

    def sheets(self) -> list[Sheet]:
        return [self._ratios(), self._chain_ladder()]

    def workings(self) -> list[Sheet]:
        name, triangle = self.name, f"out_{self.name}"
        latest = f"INDEX({triangle},MAX(2,ROWS({triangle})-{MOST_SERIES - 1}),1):INDEX({triangle},ROWS({triangle}),1)"
        blocks = {
            "cumulative": Result(
                name,
                "Cumulative claims",
                f"TRIANGLE_CONVERT(in_{name},in_kind)",
                "both",
                formats={"*": AMOUNT},
                needs=[name] * (self.when is not None),
            ),
            "used": Result(f"{name}_used", "Link ratios that count", self.factors("used"), "both", when=self.when),
            "by lag": Result(
                f"{name}_by_lag",
                "The latest origins, turned for the chart",
                f'TRANSPOSE(TABLE_ROWS({triangle},"Origin",{latest}))',
                "both",
                formats={"*": AMOUNT},
            ),
        }
        return [
            Sheet(f"{name.title()} {part}", f"Workings for {name} claims", [block], workings=True)
            for part, block in blocks.items()
        ]

    def _ratios(self) -> Sheet:
        name, prefix = self.name, self.prefix
        factors = f"out_{name}_factors"
        return Sheet(
            f"{name.title()} ratios",
            f"Link ratios of {name} claims",
            [
                Options(
                    "Averages and tail",
                    [
                        Option(f"{prefix}average", f"Average of {name} ratios", "volume", choices=("volume", "simple")),
                        Option(f"{prefix}diagonals", f"Latest {name} diagonals", note="Blank: all"),
                        Option(
                            f"{prefix}drop",
                            f"Extreme {name} ratios left out",
                            "none",
                            choices=("none", "high", "low", "high_low"),
                        ),
                        Option(f"{prefix}tail", f"Tail of {name} claims", 1, note="Or: fit"),
                    ],
                ),
                Input(
                    f"{prefix}exclude",
                    f"{name.title()} ratios to leave out",
                    None,
                    columns=["Origin", "Lag", "Reason"],
                    headed=True,
                    formats={"Reason": TEXT},
                    note="Type a ratio's origin and lag.",
                ),
                Input(
                    f"{prefix}selected",
                    f"Selected {name} factors",
                    None,
                    columns=["Lag", "Factor", "Reason"],
                    headed=True,
                    formats={"Reason": TEXT},
                    note="Type a lag and your own factor.",
                ),
                Result(
                    f"{name}_averages",
                    f"Averages of the {name} link ratios, and the factor in use",
                    f"TABLE_STACK({self.factors('averages')},"
                    f"TRANSPOSE(INDEX({factors},1,1):INDEX({factors},ROWS({factors}),2)))",
                    "columns",
                    formats=RATIOS,
                    shades=[Highlight(f'out_{name}_averages[#1]="Factor"', "good")],
                ),
                Result(
                    f"{name}_links",
                    f"Link ratios of {name} claims, by the lag that they start from",
                    self.factors("links"),
                    "both",
                    formats=RATIOS,
                    shades=[Highlight(f"NOT(out_{name}_used[@])", "struck")],
                ),
            ],
            note="A ratio that is struck through does not count in the factor in use.",
            when=self.when,
        )

    def _chain_ladder(self) -> Sheet:
        name = self.name
        unpaid = "Reserve" if name == "paid" else "IBNR"
        return Sheet(
            f"{name.title()} chain ladder",
            f"The chain ladder on {name} claims",
            [
                Result(
                    f"{name}_chain_ladder",
                    f"Chain ladder on {name} claims",
                    f'CHAINLADDER({self.triangle},"volume",in_{self.prefix}tail,"summary",out_{name}_factors)',
                    "rows",
                    headings={"Reserve": unpaid},
                    formats=AMOUNTS,
                ),
                Chart(
                    f"Development of {name} claims by origin",
                    "line",
                    f"out_{name}_by_lag",
                    "Lag",
                    f"Cumulative {name} claims",
                    look="both",
                    ragged=True,
                ),
                Result(
                    f"{name}_factors",
                    f"Development factors of {name} claims",
                    self.factors("factors"),
                    "rows",
                    formats={"Rows used": "0", "Computed": DECIMAL_4, **AMOUNTS},
                    note="Before the tail.",
                    reported=False,
                ),
                Result(
                    f"{name}_judgements",
                    f"Judgements on {name} claims, and the effect of each",
                    self.factors("judgements"),
                    "rows",
                    headings={"Reserve": unpaid},
                    formats={"*": AMOUNT},
                    note="Each effect is measured after those above it.",
                    when=When(self.is_judged, "Off: every factor is the volume-weighted average, with no tail."),
                ),
            ],
            when=self.when,
        )

    @property
    def is_judged(self) -> str:
        at = f"in_{self.prefix}"
        return (
            f'OR({at}average="simple",{at}diagonals<>"",AND({at}drop<>"none",{at}drop<>""),'
            f'AND({at}tail<>1,{at}tail<>""),COUNT({at}exclude)+COUNT({at}selected)>0,ROWS({at}exclude)>1)'
        )


ON_PAID, ON_INCURRED = Basis("paid", ""), Basis("incurred", "incurred_", ALIKE)
