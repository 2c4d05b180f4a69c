"""Infers whether the buyer or the seller initiated each trade."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Records
from quantsheet.functions.core.results import table
from quantsheet.functions.liquidity.trades import Trades, read_trades

SignRule = Literal["lee_ready", "tick", "quote", "emo"]

_SAME_PRICE = 1e-9  # relative: the midpoint of two prices in cents is seldom exact in binary


@dataclass(frozen=True)
class TradeSigns:
    trades: Trades
    values: np.ndarray

    @view
    def signs(self) -> pd.DataFrame:
        """Each trade in the input's order, with 1 for a buy, -1 for a sell and 0 if it is unclassified."""
        trades, order = self.trades, np.argsort(self.trades.rows)
        columns = {"Time": trades.shown(trades.times[order]), "Price": trades.prices[order], "Sign": self.values[order]}
        return table("Ticker", np.array(trades.names, dtype=object)[trades.tickers[order]], columns)

    @view
    def summary(self) -> pd.DataFrame:
        """Per ticker and in total: the trades, and the shares of buys, sells and unclassified ones."""
        kinds = {"Buys": 1, "Sells": -1, "Unclassified": 0}
        counts = np.column_stack([np.bincount(self.trades.tickers, self.values == sign) for sign in kinds.values()])
        counts = np.vstack([counts, counts.sum(axis=0)])
        shares = dict(zip(kinds, counts.T / counts.sum(axis=1), strict=True))
        return table("Ticker", [*self.trades.names, "Total"], {"Trades": counts.sum(axis=1), **shares})


@worksheet_function("TRADE_SIGNS")
def trade_signs(trades: Records, method: SignRule = "lee_ready") -> TradeSigns:
    """Marks each trade as a buy or a sell, by the Lee-Ready, tick, quote or Ellis-Michaely-O'Hara rule.

    Trades are taken in order of time within each ticker's day, and the day's first is unclassified. A blank or zero
    quote, or a bid above the ask, is not a usable quote: that trade is classified by the tick rule, or is unclassified
    under quote.

    Source: Charles Lee and Mark Ready, "Inferring trade direction from intraday data".

    Example:
        =TRADE_SIGNS({"Time","Price","Volume"; 0.4,10,100; 0.5,10.1,200; 0.6,10.1,100; 0.7,10,300}, "tick")
        Ticker (no dates, so all trades are treated as one day's) | Time | Price | Sign
        All | 0.4 | 10 | 0
        All | 0.5 | 10.1 | 1
        All | 0.6 | 10.1 | 1
        All | 0.7 | 10 | -1
    """
    read = read_trades(trades)
    return TradeSigns(read, signs_of(read, method))


def signs_of(trades: Trades, method: SignRule) -> np.ndarray:
    opening, prices = trades.opens_day, trades.prices
    changes = np.where(opening, 0, _compared(prices, np.roll(prices, 1)))
    ticks = changes[np.maximum.accumulate(np.where(opening | (changes != 0), np.arange(len(prices)), 0))]
    if method == "tick":
        return ticks
    if trades.quotes is None:
        if method == "quote":
            raise InputError("trades has no bid and ask, or low and high; the quote rule needs them.")
        note("no quotes, so the tick rule is used")
        return ticks
    bids, asks = trades.quotes.T
    quoted = ~np.isnan(bids)
    if not quoted.all():
        note(f"{counted(int((~quoted).sum()), 'trade')} without a usable quote")
    if method == "emo":
        signs = (_compared(prices, asks) == 0).astype(int) - (_compared(prices, bids) == 0)  # 0 without a quote, too
    else:
        signs = _compared(prices, (bids + asks) / 2)
    return np.where(opening, 0, signs if method == "quote" else np.where(signs == 0, ticks, signs))


def _compared(prices: np.ndarray, others: np.ndarray) -> np.ndarray:
    """1 above the other price, -1 below it, and 0 at it or if it is missing."""
    return (prices > others * (1 + _SAME_PRICE)).astype(int) - (prices < others * (1 - _SAME_PRICE))
