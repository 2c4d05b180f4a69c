"""Who wins members from whom, and how concentrated those flows are."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import CountMatrix
from quantsheet.functions.core.results import ratio, table, with_total
from quantsheet.functions.pensions.transfers import Rows, Transfers


@dataclass(frozen=True)
class Mix:
    """One side of the market: per fund (in rows), the shares of its partners in its flow."""

    shares: np.ndarray
    market_share: np.ndarray

    @classmethod
    def of(cls, moves: np.ndarray) -> "Mix":
        flow = moves.sum(axis=1)
        return cls(ratio(moves, flow[:, None]), flow / flow.sum())

    @property
    def concentration(self) -> np.ndarray:
        return np.sqrt((self.shares**2).sum(axis=1))

    @property
    def partners_mean(self) -> np.ndarray:
        """Each partner's plain mean share over all funds; one with no flow adds 0."""
        return np.nansum(self.shares, axis=0) / len(self.shares)

    def preference(self, other_side: "Mix") -> np.ndarray:
        return ratio(other_side.partners_mean, self.market_share)


@dataclass(frozen=True)
class TransferShares:
    transfers: Transfers
    joining: Mix
    leaving: Mix

    @view
    def summary(self) -> pd.DataFrame:
        """Per fund: flows, market shares, concentration, mean shares and preference."""
        transfers, joining, leaving = self.transfers, self.joining, self.leaving
        transfers.state_reading()
        flows = {
            "Inflow": transfers.inflow,
            "Outflow": transfers.outflow,
            "Net": transfers.inflow - transfers.outflow,
            "Share of inflow": joining.market_share,
            "Share of outflow": leaving.market_share,
        }
        structure = {
            "K_in": joining.concentration,
            "K_out": leaving.concentration,
            "Mean share L": leaving.partners_mean,
            "Mean share M": joining.partners_mean,
            "R_in": joining.preference(leaving),
            "R_out": leaving.preference(joining),
        }
        return with_total(table("Fund", transfers.funds, flows | structure), list(flows))

    @view
    def inflow(self) -> pd.DataFrame:
        """Where each fund's new members came from, with K_in, M and R_out."""
        below = {"Mean share M": self.joining.partners_mean, "R_out": self.leaving.preference(self.joining)}
        return self.transfers.as_table(self.joining.shares, {"K_in": self.joining.concentration}, below)

    @view
    def outflow(self) -> pd.DataFrame:
        """Where each fund's leavers went, with L, R_in and K_out."""
        right = {"Mean share L": self.leaving.partners_mean, "R_in": self.joining.preference(self.leaving)}
        return self.transfers.as_table(self.leaving.shares.T, right, {"K_out": self.leaving.concentration})

    @view
    def total(self) -> pd.DataFrame:
        """Each route's share of all transfers, with each fund's share of inflow and of outflow."""
        right, below = {"Share of inflow": self.joining.market_share}, {"Share of outflow": self.leaving.market_share}
        return self.transfers.as_table(self.transfers.moves / self.transfers.total, right, below)

    @view
    def inflow_shares(self) -> pd.DataFrame:
        """The view inflow without its margins: shares alone."""
        return self.transfers.as_table(self.joining.shares)

    @view
    def outflow_shares(self) -> pd.DataFrame:
        """The view outflow without its margins: shares alone."""
        return self.transfers.as_table(self.leaving.shares.T)


@worksheet_function("TRANSFER_SHARES")
def transfer_shares(matrix: CountMatrix, rows: Rows = "to") -> TransferShares:
    """Flows, shares, concentration and preference in a matrix of transfers between funds.

    K_in and K_out are √(Σ share²) over a fund's partners, the square root of the Herfindahl index: 1 for a single
    partner. L is a fund's mean share in the others' outflow and M in their inflow, both divided by the number of funds.
    R_in is L divided by the fund's share of all inflow, and R_out is M divided by its share of all outflow; above 1, it
    deals disproportionately with funds whose flows are small.

    Source: Filip Chybalski, "Analiza struktury transferów na rynku OFE".

    Keywords: switching, churn, OFE.

    Example:
        =TRANSFER_SHARES({"","A","B","C"; "A",0,30,10; "B",20,0,20; "C",5,15,0})
        Fund (read as To \\ From) | Inflow | Outflow | Net | Share of inflow | Share of outflow | K_in | ...
        A | 40 | 25 | 15 | 0.4 | 0.25 | 0.7906 | ...
        B | 40 | 45 | -5 | 0.4 | 0.45 | 0.7071 | ...
        C | 20 | 30 | -10 | 0.2 | 0.3 | 0.7906 | ...
        Total | 100 | 100 | 0 | 1 | 1 | | ...
    """
    transfers = Transfers.of(matrix, rows)
    return TransferShares(transfers, Mix.of(transfers.moves), Mix.of(transfers.moves.T))
