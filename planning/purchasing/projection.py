"""Stock day by day if nothing is done, with each open line on its own date.

Between two arrivals the supply is constant, and a shortage is likeliest just before the next. So
it is enough to set the demand up to those days, from the item's one distribution, against the
supply that came before them.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from planning.distributions.cover import sum_ahead
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.inventory.loss_functions import expected_shortage, stockout_risk
from planning.purchasing.rounding import exact
from planning.purchasing.rows import greatest, total
from planning.purchasing.supply import Supply

FURTHEST_DAYS = 1023
"""Stock that lasts longer has no `runs_out_on`. Ten halvings find a day within it."""
LIKELY = 0.5


@dataclass(frozen=True)
class DemandAhead:
    """Each row's demand from this morning to any day."""

    demand: LeadTimeDemand
    period_days: float
    horizon: np.ndarray
    """`[row]` the periods that are forecast. Beyond them their usual rate goes on."""
    tank_demand: np.ndarray
    """`[row]` certain demand besides, spread evenly over `cover_days`."""
    cover_days: np.ndarray

    def take(self, rows: np.ndarray) -> Self:
        """The demand of `rows`, which may repeat."""
        arrays = {
            name: getattr(self, name)[rows] for name in ("horizon", "tank_demand", "cover_days")
        }
        return replace(self, demand=self.demand.take(rows), **arrays)

    def quantiles(self, days: np.ndarray) -> np.ndarray:
        """`[row, QUANTILE_LEVELS]` of the forecast demand in the first `days[row]`."""
        periods, demand = days / self.period_days, self.demand
        within = np.minimum(periods, self.horizon)[:, None]
        usual = sum_ahead(demand.usual, within)[:, 0]
        events = demand.total(within)[:, 0] - usual if demand.events else 0.0
        return demand.with_mean(
            np.maximum(usual * np.maximum(periods / self.horizon, 1) + events, 0)
        )

    def risk(self, days: np.ndarray, supply: np.ndarray) -> np.ndarray:
        """`[row]` the chance that the first `days[row]` ask for more than `supply[row]`."""
        return stockout_risk(self.quantiles(days), self._free(days, supply), self.demand.whole)

    def shortage(self, days: np.ndarray, supply: np.ndarray) -> np.ndarray:
        """`[row]` the mean of what they ask for beyond it."""
        return expected_shortage(self.quantiles(days), self._free(days, supply))

    def _free(self, days: np.ndarray, supply: np.ndarray) -> np.ndarray:
        return exact(supply - self.tank_demand * np.minimum(days / self.cover_days, 1))


def project_stock(supply: Supply, ahead: DemandAhead) -> dict[str, np.ndarray]:
    """The columns that say how each row fares if nothing is done. An overdue line never comes.

    `free_stock`: the supply for the forecast demand over the cover. `stockout_risk`: the greatest
    chance of being short on any day of the cover. `shortage`: the greatest expected shortage.
    `runs_out_in`: the first day that is more likely short than not; NaN if there is none.
    """
    items, demand = supply.items, ahead.demand
    spans = _spans(supply)
    gaps = spans[spans["is_in_cover"] & spans["is_relieved"]]
    row, end, level = (gaps[name].to_numpy() for name in ("row", "end", "level"))
    before = ahead.take(row)

    moves = _moves(supply)
    in_cover = total(moves["quantity"] * moves["is_in_cover"], moves["row"].to_numpy(), len(items))
    free_stock = exact(_net(items) + in_cover - ahead.tank_demand)
    risk = stockout_risk(demand.quantiles, free_stock, demand.whole)
    shortage = expected_shortage(demand.quantiles, free_stock)
    return {
        "free_stock": free_stock,
        "stockout_risk": np.fmax(risk, greatest(before.risk(end, level), row, len(items))),
        "shortage": np.fmax(shortage, greatest(before.shortage(end, level), row, len(items))),
        "runs_out_in": _first_shortage(spans, ahead),
    }


def _net(items: pd.DataFrame) -> np.ndarray:
    return (items["on_hand"] - items["backordered"]).to_numpy()


def _moves(supply: Supply) -> pd.DataFrame:
    """What comes in and what is booked to go out, by `row` and `day`."""
    lines, booked = supply.awaited.dropna(subset="expected_in"), supply.booked
    sent, cover_days = supply.transfers, supply.items["cover_days"].to_numpy()
    is_in_cover = lines["arrives_in"] <= cover_days[lines["row"]]
    is_sent_in_cover = sent["day"] <= cover_days[sent["row"]]
    return pd.DataFrame(
        {
            "row": np.concatenate([lines["row"], booked["row"], sent["row"]]),
            "day": np.concatenate([lines["expected_in"], booked["due_in"], sent["day"]]),
            "quantity": np.concatenate([lines["awaited"], -booked["quantity"], sent["quantity"]]),
            "is_in_cover": np.concatenate([is_in_cover, booked["is_due"], is_sent_in_cover]),
        }
    )


def _spans(supply: Supply) -> pd.DataFrame:
    """Each row's spans of days with no move, from `start` to before `end`, in order.

    `level` is all the supply by then. A span `is_relieved` if a move ends it, and `is_in_cover`
    if that move is.
    """
    net = _net(supply.items)
    opening = pd.DataFrame({"row": np.arange(len(net)), "day": 0.0, "quantity": net})
    moves = pd.concat([opening.assign(is_in_cover=True), _moves(supply)])
    days = moves.groupby(["row", "day"], as_index=False).agg(
        quantity=("quantity", "sum"), is_in_cover=("is_in_cover", "any")
    )
    following = days.groupby("row")[["day", "is_in_cover"]].shift(-1)
    return pd.DataFrame(
        {
            "row": days["row"],
            "start": days["day"],
            "end": following["day"].fillna(np.inf).clip(upper=FURTHEST_DAYS + 1),
            "level": exact(days.groupby("row")["quantity"].cumsum()),
            "is_relieved": following["day"].notna(),
            "is_in_cover": following["is_in_cover"].eq(True),
        }
    ).query("start < end")


def _first_shortage(spans: pd.DataFrame, ahead: DemandAhead) -> np.ndarray:
    """Bisect each row's first span that ends short for the first day that does."""
    risk = ahead.take(spans["row"].to_numpy()).risk(*spans[["end", "level"]].to_numpy().T)
    short = spans[risk >= LIKELY].drop_duplicates("row")
    row, level = short["row"].to_numpy(), short["level"].to_numpy()
    first, last, theirs = short["start"].to_numpy(), short["end"].to_numpy() - 1, ahead.take(row)
    while (first < last).any():
        middle = (first + last) // 2
        is_short = theirs.risk(middle + 1, level) >= LIKELY
        first, last = np.where(is_short, first, middle + 1), np.where(is_short, middle, last)
    return greatest(last, row, len(ahead.horizon))
