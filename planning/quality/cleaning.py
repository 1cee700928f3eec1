"""Valid tables to clean ones: ordered, with known ids, one row per key and defaults filled.

Tables about items are cleaned apart from the rest, so that they can be cleaned in shards.
"""

from collections.abc import Sequence
from datetime import date

import pandas as pd

from planning.quality.demand import clean_demand
from planning.quality.items import clean_items
from planning.quality.locations import clean_locations, fold_locations, only_buyer, planned_at
from planning.quality.log import IssueLog
from planning.quality.orders import clean_orders
from planning.quality.promotions import clean_promotions
from planning.quality.readings import clean_readings
from planning.quality.receipts import clean_receipts
from planning.quality.repeats import Repeat
from planning.quality.rows import in_order, of_known, one_per_key, with_valid_codes, without_copies
from planning.quality.sites import clean_sites
from planning.quality.stock import clean_stock
from planning.quality.unlocated import locate_stock_and_demand, locate_supply
from planning.quality.vehicles import clean_trucks_and_roads
from planning.quality.visits import clean_visits
from planning.quality.weather import clean_weather
from planning.series.calendar import parse_weekdays, public_holidays
from planning.settings import Settings
from planning.tables.frames import Frames
from planning.tables.inputs import COMMON_TABLES, ITEM_TABLES, MAIN_LOCATION


def clean_item_tables(
    tables: Frames,
    locations: pd.DataFrame,
    log: IssueLog,
    repeats: Sequence[Repeat] = (),
    turned: Sequence[pd.Timestamp] = (),
) -> Frames:
    """The clean `ITEM_TABLES`, with the `netted` and `tally` of `clean_demand`."""
    located = locate_stock_and_demand(tables["stock"], tables["demand"])
    clean = {name: in_order(name, located.get(name, tables[name])) for name in ITEM_TABLES}
    clean["items"] = clean_items(clean["items"], log)
    for name in ITEM_TABLES[1:]:
        clean[name] = of_known(name, clean[name], clean["items"]["item_id"], log)

    offers = without_copies("item_suppliers", clean["item_suppliers"], log)
    blanks = ["order_multiple", "units_per_purchase_unit", "unit_price"]  # ERPs write 0 for "none"
    clean["item_suppliers"] = offers.replace(dict.fromkeys(blanks, 0.0), float("nan"))
    clean |= clean_demand(clean["demand"], log, repeats, turned)
    clean["stock"] = clean_stock(clean["stock"], log)
    hub = only_buyer(locations)
    orders = locate_supply("purchase_orders", clean["purchase_orders"], clean, log, hub)
    clean["purchase_orders"] = clean_orders(orders, log)
    receipts = clean_receipts(clean["receipts"], clean["purchase_orders"], log)
    clean["receipts"] = locate_supply("receipts", receipts, clean, log, hub)
    booked = without_copies("sales_orders", clean["sales_orders"], log)
    clean["sales_orders"] = locate_supply("sales_orders", booked, clean, log)
    clean = fold_locations(clean, locations, log)
    clean["promotions"] = clean_promotions(clean, locations, log)
    return _renumbered(clean)


def clean_common_tables(tables: Frames, as_of: date, settings: Settings, log: IssueLog) -> Frames:
    """The clean `COMMON_TABLES`."""
    clean = {name: in_order(name, tables[name]) for name in COMMON_TABLES}
    clean["suppliers"] = _clean_suppliers(clean["suppliers"], as_of, log)
    clean["locations"] = locations = clean_locations(clean["locations"], log)
    sites = clean["sites"].assign(any_depot=clean["sites"]["location_id"].isna())
    sites = clean_sites(_located(sites), log)
    clean["sites"] = sites.assign(location_id=planned_at(sites["location_id"], locations))
    visits = of_known("visits", clean["visits"].fillna({"status": "done"}), sites["site_id"], log)
    clean["visits"] = clean_visits(visits, sites, settings, log)
    readings = of_known("readings", clean["readings"], sites["site_id"], log)
    clean["readings"] = clean_readings(readings, sites, log)
    clean["weather"] = clean_weather(clean["weather"], log)
    clean |= clean_trucks_and_roads(clean, log)
    return _renumbered(clean)


def _clean_suppliers(suppliers: pd.DataFrame, as_of: date, log: IssueLog) -> pd.DataFrame:
    suppliers = one_per_key("suppliers", suppliers, log)
    suppliers = with_valid_codes("suppliers", suppliers, "order_days", parse_weekdays, log)
    return with_valid_codes(
        "suppliers", suppliers, "country", lambda code: public_holidays(code, as_of.year), log
    )


def _located(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.fillna({"location_id": MAIN_LOCATION})


def _renumbered(tables: Frames) -> Frames:
    return {name: frame.reset_index(drop=True) for name, frame in tables.items()}
