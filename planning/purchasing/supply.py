"""All that is known of each item's supply on one morning: terms, stock and open orders."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.purchasing.lead_times import SupplierDelays, learn_lead_times
from planning.purchasing.offers import choose_offers, terms_of
from planning.purchasing.overrides import overrides_of
from planning.purchasing.position import KEY, stock_position
from planning.purchasing.rows import ABSENT, locate, pick
from planning.series.panel import Panel
from planning.settings import Settings
from planning.tables.frames import Frames

ASSUMED_LEAD_DAYS = 14.0
"""For an item that no supplier offers, so that buyers still see what it would need."""


@dataclass(frozen=True)
class Supply:
    """`items` and `lead_days` follow the panel row by row; `orders` point to theirs by `row`."""

    items: pd.DataFrame
    lead_days: np.ndarray
    orders: pd.DataFrame
    """The part of the order book that is still open, abandoned orders included."""

    @property
    def awaited(self) -> pd.DataFrame:
        return self.orders[~self.orders["is_abandoned"] & ~self.orders["special"]]


def assess_supply(
    panel: Panel, tables: Frames, book: pd.DataFrame, delays: SupplierDelays, settings: Settings
) -> Supply:
    keys = pd.DataFrame({"item_id": panel.item_id, "location_id": panel.location_id}, dtype="str")
    learned = learn_lead_times(tables, book, delays, panel.as_of)
    offer = choose_offers(keys, panel, tables, learned.days.mean(axis=1), settings)
    lead_days = np.vstack([learned.days, np.full(learned.days.shape[1], ASSUMED_LEAD_DAYS)])[offer]

    orders = book[book["awaited"] > 0]
    orders = orders.assign(row=locate(orders, keys, KEY))
    orders = orders[orders["row"] != ABSENT]
    columns = {
        **terms_of(keys, panel, offer, tables, settings),
        **stock_position(
            keys, tables, orders[~orders["is_abandoned"] & ~orders["special"]], settings
        ),
        **overrides_of(keys, tables, panel.as_of),
        "lead_time_days": lead_days.mean(axis=1),
        "long_lead_time_days": lead_days[:, -2],
        "orders_received": pick(learned.orders_received, offer, 0),
    }
    columns["cover_days"] = columns["lead_time_days"] + columns["review_days"]
    items = pd.DataFrame({**keys, **columns})
    own_target = items["set_service_level"].fillna(items["service_level"])
    items["service_level"] = own_target.fillna(settings.purchasing.service_level)
    return Supply(items, lead_days, orders)
