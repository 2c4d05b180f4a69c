"""Two daily measures of how prices recover after trades."""

from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, worksheet_function
from quantsheet.functions.core.arguments import Dates, PositiveCount, Records
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.liquidity.signs import SignRule, signs_of
from quantsheet.functions.liquidity.trades import Trades, read_trades
from quantsheet.functions.periods.serials import day_numbers


@worksheet_function("DAILY_LIQUIDITY")
def daily_liquidity(
    trades: Records,
    horizon: PositiveCount = 5,
    method: SignRule = "lee_ready",
    calendar: Dates | None = None,
    unclassified: Literal["zero", "drop"] = "zero",
) -> pd.DataFrame:
    """The realised spread and the liquidity ratio of each ticker on each day, as a panel of fractions.

    A trade's realised spread is 2 × sign × ln(P / P'), where P is its price and P' the price `horizon` trades later
    that day. The liquidity ratio is the absolute log price change from the trade before. Both are averaged by volume.
    Every ticker has every day, and one with nothing to measure is 0; such days pull a thinly traded stock's means down,
    so they are counted.

    Source: "Elastyczność rynku jako jeden z wymiarów płynności Giełdy Papierów Wartościowych w Warszawie S.A.".

    Args:
        horizon: Trades ahead at which the price is taken to have recovered.
        calendar: The trading days. If omitted, the days on which any ticker traded.
        unclassified: zero counts trades without a sign, with their volume, as a spread of 0; drop leaves them out.

    Example:
        =DAILY_LIQUIDITY({"Time","Price","Volume"; "2024-03-01 09:00",10,100; "2024-03-01 10:00",10.1,100;
            "2024-03-01 11:00",10,200}, 1, "tick")
        Ticker | Date | Trades | Volume | Realised spread | Liquidity ratio
        All | 2024-03-01 | 3 | 400 | 0.00995 | 0.00995
    """
    read = read_trades(trades)
    signs, days = signs_of(read, method), _trading_days(read, calendar)
    check_result_size(len(read.names) * len(days), 6)
    cells = read.tickers * len(days) + np.searchsorted(days, read.days)

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(cells, values, len(read.names) * len(days))

    def by_volume(values: np.ndarray, counts: np.ndarray) -> np.ndarray:
        volume = total(read.volumes * counts)
        return total(read.volumes * counts * values) / np.where(volume > 0, volume, 1)

    ahead = np.minimum(np.arange(len(cells)) + horizon, len(cells) - 1)
    followed = (np.arange(len(cells)) + horizon < len(cells)) & (cells[ahead] == cells)
    measured = followed & (signs != 0)
    if idle := int((total(read.volumes * measured) == 0).sum()):
        note(f"spread set to 0 on {counted(idle, 'day')} with too few trades")
    spreads = 2 * signs * np.log(read.prices / read.prices[ahead])
    columns = {
        "Trades": total(np.ones(len(cells))),
        "Volume": total(read.volumes),
        "Realised spread": by_volume(spreads, followed if unclassified == "zero" else measured),
        "Liquidity ratio": by_volume(np.abs(np.log(read.prices / np.roll(read.prices, 1))), ~read.opens_day),
    }
    return pd.DataFrame(columns, pd.MultiIndex.from_product([read.names, read.shown(days)], names=["Ticker", "Date"]))


def _trading_days(trades: Trades, calendar: pd.Series | None) -> np.ndarray:
    traded = np.unique(trades.days)
    if calendar is None:
        return traded
    days = np.unique(np.floor(day_numbers(calendar.dropna())))
    if len(strays := np.setdiff1d(traded, days)):
        raise InputError(
            f"calendar lacks {label_text(trades.shown(strays)[0])}, a day with trades; each must be in it."
        )
    return days
