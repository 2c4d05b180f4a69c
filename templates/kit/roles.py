"""How a workbench names the columns of the user's table by role."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Literal

from quantsheet.templates.kit import names
from quantsheet.templates.kit.blocks import Cells, Option, Options, Result
from quantsheet.templates.kit.phrases import with_blanks
from quantsheet.templates.kit.study import Sheet


@dataclass(frozen=True)
class Role:
    """An option that names a column; `value` is the example's. TABLE_ROLES describes the rest."""

    name: str
    label: str
    value: str | None
    kind: Literal["number", "group", "name", "period", "binary", "any"] = "number"
    count: Literal["one", "optional", "several", "any", "rest"] = "one"
    _: KW_ONLY
    usual_headings: Sequence[str] = ()
    note: str = ""
    blank_means: str | None = None


@dataclass(frozen=True)
class Roles:
    """Put `options` beside the input and `sheet` among the sheets. The methods give formulas that call no function."""

    roles: Sequence[Role]
    data: str = "data"

    @cached_property
    def options(self) -> Options:
        options = [
            Option(
                role.name,
                role.label,
                role.value,
                choices=f"in_{self.data}[#header]",
                note=role.note or _HINTS[role.count],
                blank_means=role.blank_means,
                goes_with=self.data,
            )
            for role in self.roles
        ]
        return Options("Which column is which", options)

    @cached_property
    def sheet(self) -> Sheet:
        wanted = [
            [
                role.name,
                f"={with_blanks(names.INPUT + role.name)}",
                role.kind,
                role.count,
                "; ".join(role.usual_headings) or None,
            ]
            for role in self.roles
        ]
        call = f"TABLE_ROLES(in_{self.data},out_wanted"
        blocks = [
            Cells("wanted", "Roles", [["Role", "Named", "Kind", "Count", "Usual headings"], *wanted], reported=False),
            Result("roles", "Columns that take them", f"{call})", reported=False),
            Result("used", "Those columns", f'{call},"table")', "both", reported=False),
        ]
        return Sheet("Columns used", "The columns that the analysis reads", blocks, workings=True)

    @property
    def facts(self) -> dict[str, str]:
        """For each role the fact ROLE_name: its heading, or its headings with commas between. It is its default too."""
        headings = {role.name: self._entry(role.name, 2) for role in self.roles}
        return {fact: each for name, each in headings.items() for fact in (f"{name}_name", names.DEFAULT + name)}

    def columns(self, first: str, last: str | None = None) -> str:
        """The columns of a role with their headings, or those of neighbouring roles; "" if there are none."""
        return self._cells(first, last, "ROWS(out_used)")

    def headings(self, name: str) -> str:
        """The headings of a role's columns, as a row; "" if there are none."""
        return self._cells(name, None, "1")

    def _cells(self, first: str, last: str | None, bottom: str) -> str:
        start, end = self._entry(first, 3), f"{self._entry(last or first, 3)}+{self.count(last or first)}-1"
        cells = f"INDEX(out_used,1,{start}):INDEX(out_used,{bottom},{end})"
        may_be_empty = last is None and self.roles[self._place(first)].count in ("optional", "any", "rest")
        return f'IF({self.is_given(first)},{cells},"")' if may_be_empty else f"({cells})"

    def count(self, name: str) -> str:
        return self._entry(name, 4)

    def is_given(self, name: str) -> str:
        return f"({self.count(name)}>0)"

    def _entry(self, name: str, column: int) -> str:
        return f"INDEX(out_roles,{self._place(name) + 2},{column})"

    def _place(self, name: str) -> int:
        return [role.name for role in self.roles].index(name)


_HINTS = {
    "one": "Blank: inferred if only one column fits",
    "optional": "Optional",
    "several": "Headings, with semicolons between; blank: all that fit",
    "any": "Optional: headings, with semicolons between",
    "rest": "Headings, with semicolons between; blank: all the others",
}
