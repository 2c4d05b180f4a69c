"""The blocks with which a template shows one tree of CLUSTER_WARD."""

from dataclasses import dataclass

from quantsheet.templates.kit.blocks import Cells, Option, Result
from quantsheet.templates.kit.chart_blocks import Chart, Series
from quantsheet.templates.kit.formats import DECIMAL_2, DECIMAL_4

NORMS = ("zscore", "minmax", "none")


def linkage_option() -> Option:
    return Option("linkage", "Linkage", "ward_d2", choices=("ward_d2", "ward_d"), note="ward_d: as in older packages")


@dataclass(frozen=True)
class WardTree:
    """`arguments` are all those of CLUSTER_WARD before `show`. The clusters are `out_NAME`."""

    name: str
    arguments: str
    objects: str
    needs: tuple[str, ...] = ()

    def view(self, word: str) -> str:
        return f'CLUSTER_WARD({self.arguments},"{word}")'

    def clusters(self, title: str, quiet: bool = False) -> Result:
        """A report shows them in the dendrogram instead."""
        return Result(self.name, title, self.view("summary"), "rows", needs=self.needs, reported=False, quiet=quiet)

    def merges(self) -> Result:
        formats = {"Height": DECIMAL_4, "Gap": DECIMAL_4, "Ratio": DECIMAL_2}
        return Result(
            f"{self.name}_merges",
            "Merges",
            self.view("merges"),
            "rows",
            formats=formats,
            needs=self.needs,
            reported=False,
            quiet=True,
        )

    def dendrogram(self, title: str) -> Chart:
        path, cut, leaves = (f"out_{self.name}_{part}" for part in ("path", "cut", "leaves"))
        series = [
            Series(f"{path}[y]", name="Tree", look="line"),
            Series(f"{cut}[y]", name="Cut", look="dashed"),
            Series(f"{leaves}[y]", name=self.objects, look="line", labels=f"{leaves}[Label]", labels_at="below"),
        ]
        return Chart(title, "scatter", series, self.objects, "Height of the merge", x_numbers=False)

    def heights(self) -> Chart:
        return Chart(
            "Heights of the merges", "column", [f"out_{self.name}_merges[Height]"], "Step", "Height", reported=False
        )

    def chart_data(self, title: str) -> list[Result | Cells]:
        heights, clusters = f"out_{self.name}_merges[Height]", f"MAX(out_{self.name}[Cluster])"
        # Midway between the last merge that is made and the first that is not.
        level = f"=(IFERROR(LARGE({heights},{clusters}),0)+LARGE({heights},MAX(1,{clusters}-1)))/2"
        ends: list[list[float | str]] = [["x", "y"], [0.5, level], [f"=ROWS(out_{self.name}_merges)+0.5", level]]
        formats = {"x": DECIMAL_2, "y": DECIMAL_4}
        return [
            Result(
                f"{self.name}_path",
                f"{title}: tree",
                self.view("dendrogram"),
                "rows",
                formats=formats,
                needs=self.needs,
                quiet=True,
            ),
            Result(f"{self.name}_leaves", f"{title}: leaves", f'TABLE_ROWS(out_{self.name}_path,"y",0)', "rows"),
            Cells(f"{self.name}_cut", f"{title}: cut", ends, formats=formats),
        ]
