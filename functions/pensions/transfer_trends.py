"""Transfers between funds over time: net flows, concentration and favoured routes, period by period."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Moment, Records
from quantsheet.functions.core.errors import QuantsheetError
from quantsheet.functions.core.parts import each_part, failed_part
from quantsheet.functions.core.results import blank_gaps, blank_where, grid, ratio, table, with_total
from quantsheet.functions.pensions.mergers import Mergers, restated
from quantsheet.functions.pensions.transfer_fit import TransferFit, fitted
from quantsheet.functions.pensions.transfer_history import TransferHistory
from quantsheet.functions.pensions.transfers import CORNERS, Transfers


@dataclass(frozen=True)
class TransferTrends:
    history: TransferHistory
    chosen: int

    @view
    def summary(self) -> pd.DataFrame:
        """Per period: the transfers, the largest net gain and loss, and the concentration of inflow and of outflow."""
        history, net = self.history, self._inflow - self._outflow
        total, is_even = self._inflow.sum(axis=1), ~net.any(axis=1)
        columns = {
            "Transfers": total,
            "Funds": history.listed.sum(axis=1),
            "Gained most": blank_where(is_even, history.funds[net.argmax(axis=1)]),
            "Largest net gain": net.max(axis=1),
            "Lost most": blank_where(is_even, history.funds[net.argmin(axis=1)]),
            "Largest net loss": net.min(axis=1),
            "Concentration of inflow": ratio((self._inflow**2).sum(axis=1), total**2),
            "Concentration of outflow": ratio((self._outflow**2).sum(axis=1), total**2),
        }
        return table("Period", history.periods, columns)

    @view
    def funds(self) -> pd.DataFrame:
        """Per fund over all periods, the largest net gain first: its flows, and how often it gained."""
        inflow, outflow, listed = self._inflow, self._outflow, self.history.listed
        flows = {"Inflow": inflow.sum(axis=0), "Outflow": outflow.sum(axis=0), "Net": (inflow - outflow).sum(axis=0)}
        counts = {"Periods": listed.sum(axis=0), "Periods with a net gain": (inflow > outflow).sum(axis=0)}
        result = table("Fund", self.history.funds, flows | counts)
        return with_total(result.sort_values("Net", ascending=False, kind="stable"), list(flows))

    @view
    def net(self) -> pd.DataFrame:
        """Each fund's net flow in each period; blank where the period does not list it."""
        return blank_gaps(self._by_fund(np.where(self.history.listed, self._inflow - self._outflow, np.nan)))

    @view
    def cumulative(self) -> pd.DataFrame:
        """Each fund's net flow since the first period."""
        return self._by_fund((self._inflow - self._outflow).cumsum(axis=0))

    @view
    def favoured(self) -> pd.DataFrame:
        """Per period: the test of quasi-independence, and the route with the largest Pearson residual."""
        headings = ["Dissimilarity", "p-value", "From", "To", "Observed", "Expected", "Ratio"]
        rows = [
            [failed_part(period, fit)] * len(headings) if isinstance(fit, QuantsheetError) else _most_favoured(fit)
            for period, fit in self._fits.items()
        ]
        return grid("Period", self.history.periods, headings, np.array(rows, dtype=object))

    @view
    def routes(self) -> pd.DataFrame:
        """Each route over all periods against the sum of what each period's sizes explain, the most favoured first."""
        history = self.history
        observed, expected = np.zeros((2, *history.moves.shape))
        for place, (period, fit) in enumerate(self._fits.items()):
            if isinstance(fit, QuantsheetError):
                failed_part(period, fit)
            else:
                among = np.ix_(history.listed[place], history.listed[place])
                observed[place][among], expected[place][among] = fit.transfers.moves, fit.expected_moves
        to, giver = np.nonzero(expected.any(axis=0))
        seen, due = observed[:, to, giver], expected[:, to, giver]
        columns = {
            "To": history.funds[to],
            "Observed": seen.sum(axis=0),
            "Expected": due.sum(axis=0),
            "Ratio": seen.sum(axis=0) / due.sum(axis=0),
            "Residual": (seen - due).sum(axis=0) / np.sqrt(due.sum(axis=0)),
            "Periods": (due > 0).sum(axis=0),
            "Periods above expected": (seen > due * (1 + 1e-6)).sum(axis=0),
        }
        return table("From", history.funds[giver], columns).sort_values("Residual", ascending=False, kind="stable")

    @view
    def matrix(self) -> pd.DataFrame:
        """The transfers of `period`, receivers in rows, for TRANSFER_SHARES and TRANSFER_FIT."""
        return self._matrix(self.chosen)

    @view
    def period(self) -> pd.DataFrame:
        """The row of the summary for `period`."""
        return self.summary().iloc[[self.chosen]]

    @property
    def _inflow(self) -> np.ndarray:
        return self.history.moves.sum(axis=2)

    @property
    def _outflow(self) -> np.ndarray:
        return self.history.moves.sum(axis=1)

    @cached_property
    def _fits(self) -> dict[Any, TransferFit | QuantsheetError]:
        places = {period: place for place, period in enumerate(self.history.periods)}
        return each_part(places, lambda place: fitted(Transfers.of(self._matrix(place), "to")))

    def _matrix(self, place: int) -> pd.DataFrame:
        listed, funds = self.history.listed[place], self.history.funds
        return grid(CORNERS["to"], funds[listed], funds[listed], self.history.moves[place][np.ix_(listed, listed)])

    def _by_fund(self, values: np.ndarray) -> pd.DataFrame:
        return grid("Period", self.history.periods, self.history.funds, values)


@worksheet_function("TRANSFER_TRENDS")
def transfer_trends(
    transfers: Records, mergers: Mergers | None = None, period: Moment | None = None, combine: bool = True
) -> TransferTrends:
    """Net flows, concentration and favoured routes over a history of transfers between funds.

    Concentration is the Herfindahl index of the funds' shares in all inflow or outflow: 1 / n if n funds share it
    evenly, and 1 if one fund has it all. Favoured routes come from TRANSFER_FIT's model, fitted to each period.

    Source: Filip Chybalski, "Analiza struktury transferów na rynku OFE".

    Args:
        period: The period for the views matrix and period; the last if omitted.
        combine: TRUE counts a merged fund as part of its successor in every period, FALSE only from the merger on.

    Example:
        =TRANSFER_TRENDS({1,"A","B",10; 1,"B","A",30; 2,"A","B",18; 2,"B","A",12})
        Period | Transfers | Funds | Gained most | Largest net gain | Lost most | Largest net loss | ...
        1 | 40 | 2 | B | 20 | A | -20 | ...
        2 | 30 | 2 | A | 6 | B | -6 | ...
    """
    history = restated(TransferHistory.of(transfers), mergers, combine)
    if not history.moves.any():
        raise InputError("transfers: nobody moved; at least one transfer between two funds is needed.")
    return TransferTrends(history, len(history.periods) - 1 if period is None else history.place_of(period, "period"))


def _most_favoured(fit: TransferFit) -> list[Any]:
    test, routes = fit.measures, fit.routes_by_surprise
    top = routes.iloc[int(np.argmax(np.nan_to_num(routes["Residual"].to_numpy(), nan=-np.inf)))]
    return [test["Dissimilarity"], test["p-value"], top.name, *top[["To", "Observed", "Expected", "Ratio"]]]
