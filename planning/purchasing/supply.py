"""All that is known of each item's supply on one morning: terms, stock and open orders."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from planning.purchasing.lead_times import SupplierDelays, learn_lead_times
from planning.purchasing.offers import quickest_offers, terms_of
from planning.purchasing.open_lines import open_lines
from planning.purchasing.overrides import overrides_of
from planning.purchasing.position import stock_position
from planning.purchasing.price_breaks import with_breaks
from planning.purchasing.rounding import exact
from planning.purchasing.rows import pick, total
from planning.purchasing.sales_orders import booked_lines, last_booked
from planning.purchasing.second_sources import open_offers
from planning.series.panel import Panel
from planning.settings import Settings
from planning.tables.frames import Frames

ASSUMED_LEAD_DAYS = 14.0
"""For an item that no supplier offers, so that buyers still see what it would need."""


def _no_transfers() -> pd.DataFrame:
    return pd.DataFrame({"row": np.empty(0, int), "day": np.empty(0), "quantity": np.empty(0)})


@dataclass(frozen=True)
class Supply:
    """`items` and `lead_days` follow the panel row by row. The rest point to theirs by `row`."""

    items: pd.DataFrame
    lead_days: np.ndarray
    orders: pd.DataFrame
    """The lines of the order book that are still open, whether they count as supply or not."""
    booked: pd.DataFrame
    """What customers have ordered, as `booked_lines` gives it. `with_known_ahead` leaves only
    what the forecast does not hold."""
    odd_receipts: pd.DataFrame
    """The order lines whose lead time, of `days`, was not believed."""
    outlook_days: np.ndarray | float = 0.0
    """`[row]` how far it must be forecast for the sake of other locations."""
    transfers: pd.DataFrame = field(default_factory=_no_transfers)
    """The `quantity` that other locations add to a `row` or take from it, by `day`."""

    @property
    def net_stock(self) -> np.ndarray:
        """`[row]` the position, less what is on order from suppliers."""
        moves, net = self.transfers, self.items["on_hand"] - self.items["backordered"]
        return net.to_numpy() + total(moves["quantity"], moves["row"].to_numpy(), len(net))

    @property
    def booked_due(self) -> np.ndarray:
        """`[row]` the quantity of the `booked` lines that must be supplied now."""
        due = self.booked["quantity"] * self.booked["is_due"]
        return total(due, self.booked["row"].to_numpy(), len(self.items))

    @property
    def awaited(self) -> pd.DataFrame:
        """The open lines that count in the position."""
        return self.orders[self.orders["is_supply"]]


def assess_supply(
    panel: Panel, tables: Frames, book: pd.DataFrame, delays: SupplierDelays, settings: Settings
) -> Supply:
    keys = pd.DataFrame({"item_id": panel.item_id, "location_id": panel.location_id}, dtype="str")
    learned = learn_lead_times(tables, book, delays, panel.as_of)
    mean_days = learned.days.mean(axis=1)
    offer, passed_over = open_offers(keys, panel, tables, mean_days, settings)
    offer, breaks = with_breaks(tables["item_suppliers"], offer)
    lead_days = np.vstack([learned.days, np.full(learned.days.shape[1], ASSUMED_LEAD_DAYS)])[offer]
    columns = {
        **breaks,
        **terms_of(keys, panel, offer, tables, settings),
        **quickest_offers(keys, tables["item_suppliers"], mean_days),
        **overrides_of(keys, tables, panel.as_of),
        "closed_supplier": passed_over,
        "lead_time_days": lead_days.mean(axis=1),
        "long_lead_time_days": lead_days[:, -2],
        "orders_received": pick(learned.orders_received, offer, 0),
        "is_stalled": pick(learned.is_stalled, offer, False),
    }
    columns["cover_days"] = columns["lead_time_days"] + columns["review_days"]
    items = pd.DataFrame({**keys, **columns})
    own_target = items["set_service_level"].fillna(items["service_level"])
    items["own_service_level"] = own_target
    items["service_level"] = own_target.fillna(settings.purchasing.service_level)

    usual_days = np.median(learned.days, axis=1)
    orders = open_lines(book, items, usual_days, tables["suppliers"], panel.as_of)
    on_order = total(orders["awaited"] * orders["is_supply"], orders["row"].to_numpy(), len(items))
    items["on_order"] = exact(on_order)
    items = items.assign(**stock_position(items, tables, book, panel.as_of, settings))
    items["downstream"] = np.nan

    booked = booked_lines(tables, items, orders, panel.as_of)
    items["last_booked_in"] = last_booked(booked, len(items))
    odd = book.iloc[learned.outliers["line"]].assign(days=learned.outliers["days"].to_numpy())
    return Supply(items, lead_days, orders, booked, odd)
