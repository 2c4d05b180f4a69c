"""The one-year view of reserve risk, by Merz and Wüthrich."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import MomentCells, PositiveCount, Probability, Triangle
from quantsheet.functions.core.results import blank_where, ratio, table
from quantsheet.functions.reading.diagonal import lags_per_year, require_even_lags
from quantsheet.functions.reserving.links import Links
from quantsheet.functions.reserving.mack import variation_and_quantile
from quantsheet.functions.reserving.mack_model import MackModel
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims


@dataclass(frozen=True)
class OneYearRisk:
    model: MackModel
    lags_per_year: int
    level: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per origin: the reserve, the error of next year's CDR, Mack's error, their ratio, the CV and the quantile."""
        projection = self.model.projection
        reserve = np.append(projection.reserve, projection.reserve.sum())
        whole, one_year = np.sqrt(self._remaining(0)), self._error_of(1)
        columns = {
            "Reserve": reserve,
            "One-year error": one_year,
            "Mack error": whole,
            "Ratio": blank_where(whole == 0, ratio(one_year, whole)),
            **variation_and_quantile(reserve, one_year, self.level),
        }
        return table("Origin", [*projection.claims.origins, "Total"], columns)

    @view
    def runoff(self) -> pd.DataFrame:
        """Per origin, the standard error of each future year's CDR. Their squares add up to the square of Mack's."""
        claims = self.model.links.claims
        years = range(1, len(range(claims.last.min(), len(claims.lags) - 1, self.lags_per_year)) + 1)
        columns = {f"Year {year}": self._error_of(year) for year in years}
        return table("Origin", [*claims.origins, "Total"], columns | {"Mack error": np.sqrt(self._remaining(0))})

    def _remaining(self, years: int) -> np.ndarray:
        return np.add(*self.model.squared_errors(years * self.lags_per_year))

    def _error_of(self, year: int) -> np.ndarray:
        # The years' results are uncorrelated, so a year's variance is the fall that it brings in Mack's.
        return np.sqrt(np.maximum(self._remaining(year - 1) - self._remaining(year), 0))


@worksheet_function("ONE_YEAR_RISK", in_time=("triangle",))
def one_year_risk(
    triangle: Triangle,
    kind: TriangleKind | None = None,
    level: Probability = 0.995,
    *,
    diagonals: PositiveCount | None = None,
    exclude: MomentCells | None = None,
) -> OneYearRisk:
    """One-year reserve risk, as in Solvency II: the standard error of the claims development result (CDR).

    The CDR is today's chain ladder ultimate minus next year's. Its standard error is Merz and Wüthrich's linear
    approximation within Mack's model, without a tail. The quantile is that of next year's payments plus the reserve
    then held; the capital for reserve risk is that quantile minus today's reserve. Future factors are assumed to use
    the link ratios that are used today, plus all future ones. Where dated origins and the latest diagonal show lags
    shorter than a year, a year is several diagonals; otherwise it is one.

    Source: Michael Merz and Mario Wüthrich, "Modelling the claims development result for solvency purposes" and
    "Claims run-off uncertainty: the full picture".

    Keywords: CDR, claims development result, Merz-Wüthrich, Solvency II.

    Args:
        level: Level of the quantile of a lognormal with the reserve as its mean and the one-year error.

    Example:
        =ONE_YEAR_RISK({100,210,300,330; 100,190,300,""; 100,200,"",""; 100,"","",""}, "cumulative")
        Origin | Reserve | One-year error | Mack error | ...
        1 | 0 | 0 | 0 | ...
        2 | 30 | 24.495 | 24.495 | ...
        3 | 130 | 31.126 | 37.667 | ...
        ...
    """
    claims = read_claims(triangle, kind)
    require_even_lags(claims.lags)
    per_year = max(round(lags_per_year(claims.origins, claims.lags, claims.last, 1, strict=False)), 1)
    if per_year > 1:
        note(f"{counted(per_year, 'lag')} a year", "frequency")
    return OneYearRisk(MackModel.of(Links.of(claims, diagonals, exclude)), per_year, level)
