"""What the sheets of this workbench share."""

from dataclasses import dataclass

from quantsheet.templates.kit import AMOUNT, DECIMAL_4, Cells, When

SHARE = "0.0%"
AMOUNTS = {"Share*": SHARE, "Loss ratio": SHARE, "CV": SHARE, "Factor*": DECIMAL_4, "*": AMOUNT}
PAID = 'out_paid,"cumulative"'

ALIKE = When(
    "AND(ROWS(out_paid)=ROWS(out_incurred),COLUMNS(out_paid)=COLUMNS(out_incurred),"
    "COUNT(out_paid[#labels])=COUNT(out_incurred[#labels]),INDEX(out_paid,2,1)=INDEX(out_incurred,2,1),"
    "COUNT(out_paid)-COUNT(out_paid[#header])=COUNT(out_incurred)-COUNT(out_incurred[#header]))",
    "Off: the paid and the incurred triangle differ in shape.",
)


@dataclass(frozen=True)
class Attempt:
    """A model that some sound triangles do not allow. It is then switched off, and Summary gives the reason.

    The second cell of a result is its first `heading`, and that of a failure is the reason.
    """

    name: str
    title: str
    formula: str
    heading: str

    @property
    def block(self) -> Cells:
        rows = [["Model", "Outcome"], ["Tried", f"=INDEX({self.formula},1,2)"]]
        return Cells(f"{self.name}_attempt", self.title, rows)

    @property
    def outcome(self) -> str:
        return f"out_{self.name}_attempt[Tried, Outcome]"

    @property
    def works(self) -> When:
        return When(f'{self.outcome}="{self.heading}"', f"Off: {self.title} is not available; Summary says why.")
