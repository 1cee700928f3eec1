"""How much of an item sells before it expires. Stock leaves in the order in which it came."""

import numpy as np
import pandas as pd

from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import quantile

EXPIRY_RISK = 0.2
"""A lot is no larger than has this chance of leaving anything to expire."""


def shelf_limits(
    items: pd.DataFrame, demand: LeadTimeDemand, daily: np.ndarray, lost_sales: bool
) -> dict[str, np.ndarray]:
    """Two limits on the position after an order, in stock units; infinite for what keeps for ever.

    `sells_fresh` is the mean demand until that order expires, a lead time and a shelf life from
    now. `keeps` is its `EXPIRY_RISK` quantile. Under lost sales, the lead time can take no more
    than is there. `daily[row]` is the usual demand a day.
    """
    shelf_life = items["shelf_life_days"].to_numpy()
    sells, keeps = np.full((2, len(items)), np.inf)
    rows = np.flatnonzero(shelf_life > 0)
    if len(rows):
        meanwhile, review = demand.expected - demand.after_arrival, items["review_days"].to_numpy()
        if lost_sales:
            meanwhile = np.clip(items["position"].to_numpy(), 0, meanwhile)
        first = demand.after_arrival * np.minimum(shelf_life / review, 1)
        sells[rows] = (meanwhile + first + daily * np.maximum(shelf_life - review, 0))[rows]
        low = quantile(demand.take(rows).with_mean(sells[rows]), EXPIRY_RISK)
        low = np.minimum(low, sells[rows])
        keeps[rows] = np.where(demand.whole[rows], np.rint(low), low)
    return {"sells_fresh": sells, "keeps": keeps}
