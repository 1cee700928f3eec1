"""Put the synthetic company together, a chunk at a time, in a SQLite file."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from adbc_driver_sqlite import dbapi

from planning.demo import ahead, branches, buying, catalogue, rounds, sales
from planning.demo import sites as tanks
from planning.demo.history import DAYS, History
from planning.progress import Progress, silent
from planning.tables import INPUTS, Kind
from planning.tables.frames import Frames
from planning.tables.inputs import MAIN_LOCATION

SEED = 2026
ITEMS_PER_CHUNK = 10_000
SITES_PER_CHUNK = 4_000
FEWEST_ITEMS_WITH_BULK = 20
FEWEST_ITEMS_WITH_BRANCH = 300
BULK_CUSTOMERS_AMONG = 300
"""Only the first sites buy bulk items, so that no item's history grows with the fleet."""

_SQL_TYPES = {
    Kind.TEXT: "TEXT",
    Kind.NUMBER: "REAL",
    Kind.FLAG: "BOOLEAN",
    Kind.DATE: "DATE",
    Kind.MOMENT: "TIMESTAMP",
}


def write_demo(
    path: Path, items: int = 2000, sites: int = 300, *, as_of: date, progress: Progress = silent
) -> None:
    """Write the company as it stands on the morning of `as_of`, replacing any file at `path`.

    The same arguments give the same rows. With no items, or no sites, that half has no tables.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f"{path.name}.partial")
    unfinished.unlink(missing_ok=True)
    with dbapi.connect(str(unfinished)) as connection, connection.cursor() as cursor:
        for tables in _company(items, sites, History(as_of), progress):
            for name, frame in tables.items():
                _append(cursor, name, frame)
        connection.commit()
    unfinished.replace(path)


def _company(items: int, sites: int, history: History, progress: Progress) -> Iterator[Frames]:
    rng = np.random.default_rng(SEED)
    temperatures = tanks.make_temperatures(rng, history)
    suppliers = catalogue.make_suppliers(rng, items)
    bulk_sales = None
    for numbers in progress(_chunks(sites, SITES_PER_CHUNK), "Inventing sites"):
        has_bulk = numbers.start == 0 and items >= FEWEST_ITEMS_WITH_BULK
        tables, delivered = _fleet(numbers, has_bulk, temperatures, history)
        if len(delivered):
            bulk_sales = delivered
        yield tables
    for numbers in progress(_chunks(items, ITEMS_PER_CHUNK), "Inventing items"):
        yield _range(numbers, suppliers, bulk_sales if numbers.start == 0 else None, history)
    if sites:
        weather = pd.concat(
            [tanks.weather_table(temperatures, history), ahead.forecast_table(history)]
        )
        yield {"weather": weather, "vehicles": rounds.vehicle_table(sites)}
    if items:
        closures = ahead.closure_table(suppliers, items >= FEWEST_ITEMS_WITH_BRANCH, history)
        yield {"suppliers": suppliers, "closures": closures}
    main = {"location_id": MAIN_LOCATION, "name": "Main warehouse", **tanks.DEPOT}
    yield {"locations": pd.concat([pd.DataFrame([main]), branches.BRANCHES[: 2 * bool(items)]])}


def _chunks(count: int, size: int) -> list[range]:
    return [range(start, min(start + size, count)) for start in range(0, count, size)]


def _fleet(
    numbers: range, has_bulk: bool, temperatures: np.ndarray, history: History
) -> tuple[Frames, pd.DataFrame]:
    """The tables of some sites, and their deliveries of bulk items as sales."""
    rng = np.random.default_rng([SEED, 1, numbers.start])
    sites = tanks.make_sites(rng, numbers)
    sites = tanks.with_bulk_customers(sites, BULK_CUSTOMERS_AMONG if has_bulk else 0)
    usage = tanks.daily_usage(rng, sites, temperatures, history)
    stops, mornings = rounds.drive_rounds(rng, sites, usage, history)
    sites["first_day"] = rounds.first_days(rng, stops, len(sites))
    closed = np.where((sites.index % 100 == 60) & (sites["first_day"] == 0), DAYS - 40, np.nan)
    stops = stops[stops["day"] >= sites["first_day"].to_numpy()[stops["row"]]]
    stops = stops[~(stops["day"] >= closed[stops["row"]])]
    first, last = history.dates([DAYS - 230, DAYS - 200])
    tables = {
        "sites": sites.assign(closed_on=history.dates(closed)),
        "visits": rounds.visit_table(rng, stops, sites, history),
        "readings": rounds.reading_table(rng, sites, mornings, history),
        "exclusions": sites.iloc[20::150][["site_id"]].assign(
            starts_on=first, ends_on=last, reason="Gauge under repair"
        ),
    }
    bulk = stops.join(sites[["site_id", "bulk_item"]], on="row").query("bulk_item >= 0")
    return tables, bulk[["day", "quantity", "site_id"]].assign(row=bulk["bulk_item"], customer=2)


def _range(
    numbers: range, suppliers: pd.DataFrame, bulk_sales: pd.DataFrame | None, history: History
) -> Frames:
    """The tables of some items."""
    rng = np.random.default_rng([SEED, 2, numbers.start])
    items = catalogue.make_items(rng, numbers, suppliers)
    if bulk_sales is not None:
        items = catalogue.with_bulk_items(items, suppliers)
    stocked = branches.stocked(rng, items).join(suppliers, on="supplier")
    chances = sales.weekly_chances(stocked, history)
    events = np.random.default_rng([SEED, 3, numbers.start])
    promotions = ahead.make_promotions(events, stocked)
    promoted = ahead.promoted_sales(events, promotions, stocked, history)
    sold = pd.concat([sales.make_sales(rng, stocked, chances, history), promoted, bulk_sales])
    return {
        **catalogue.catalogue_tables(rng, items, suppliers, history),
        "demand": sales.demand_table(rng, sold.reset_index(drop=True), stocked, history),
        **buying.buying_tables(rng, stocked, chances, sold, history),
        "exclusions": sales.clearance_exclusions(stocked, history),
        "promotions": ahead.promotion_table(promotions, stocked, history),
        "sales_orders": ahead.sales_order_table(events, stocked, history),
    }


def _append(cursor: dbapi.Cursor, name: str, frame: pd.DataFrame) -> None:
    """Add the declared columns of `frame`, leaving out the hidden traits."""
    table = INPUTS[name]
    definition = ", ".join(f"{c.name} {_SQL_TYPES[c.kind]}" for c in table.columns)
    cursor.execute(f"CREATE TABLE IF NOT EXISTS {name} ({definition})")
    arrays = {c.name: _stored(frame[c.name], c.kind) for c in table.columns if c.name in frame}
    if len(frame):
        cursor.adbc_ingest(name, pa.table(arrays), mode="append")


def _stored(cells: pd.Series, kind: Kind) -> pa.Array:
    values = pa.array(cells, from_pandas=True)
    if kind is Kind.DATE:
        values = values.cast(pa.date32())
    return values.cast(pa.string()) if kind in (Kind.DATE, Kind.MOMENT) else values
