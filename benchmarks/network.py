"""A night for a hub and nine branches, beside one for as many rows at a single location.

    python -m benchmarks.network [--items 10000]

Both get the same synthetic series, two years of them, and four past deliveries for each.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.nights import ROOT, TODAY, Version, print_costs, scratch_folder

LOCATIONS, WEEKS = 10, 104
DELIVERY_WEEKS_AGO = (40, 30, 20, 10)


def company(rows: int, locations: int) -> dict[str, pd.DataFrame]:
    """The first of every `locations` rows is at the hub, which sells too."""
    random, row, today = np.random.default_rng(0), np.arange(rows), np.datetime64(TODAY)
    places = np.array([f"L{n}" for n in range(locations)])
    keys = pd.DataFrame(
        {"item_id": (row // locations).astype(str), "location_id": places[row % locations]}
    )
    is_hub = row % locations == 0
    chance, size = random.beta(1, 2, rows), random.lognormal(1, 1, rows)
    sold, week = np.nonzero(random.random((rows, WEEKS)) < chance[:, None])
    demand = keys.iloc[sold].assign(
        date=today - 7 * (week + 1) + random.integers(5, size=len(week)),
        quantity=1 + random.poisson(size[sold]),
    )
    weekly = chance * (1 + size)
    held = weekly * random.uniform(0, 12, rows) * np.where(is_hub, locations, 1)
    lines = pd.concat(
        keys.assign(name=str(ago), quantity=np.ceil(10 * weekly), day=today - 7 * ago, buys=is_hub)
        for ago in DELIVERY_WEEKS_AGO
    )
    orders = lines[lines["buys"]].rename(columns={"name": "order_id", "day": "ordered_on"})
    items = keys.loc[is_hub, ["item_id"]]
    tables = {
        "items": items.assign(unit_cost=10.0),
        "item_suppliers": items.assign(supplier_id="S", lead_time_days=21),
        "demand": demand,
        "stock": keys.assign(date=today - 1, on_hand=np.rint(held)),
        "purchase_orders": orders.drop(columns="buys").assign(supplier_id="S"),
        "receipts": orders[["order_id", "item_id", "quantity"]].assign(
            received_on=orders["ordered_on"] + pd.Timedelta(days=21)
        ),
    }
    if locations > 1:
        names = {"name": "transfer_id", "location_id": "to_location_id", "day": "requested_on"}
        sent = lines[~lines["buys"]].drop(columns="buys").rename(columns=names)
        came = sent["requested_on"] + pd.Timedelta(days=2)
        tables["transfers"] = sent.assign(from_location_id=places[0], received_on=came)
        hubs = [None] + [places[0]] * (locations - 1)
        tables["locations"] = pd.DataFrame({"location_id": places, "supplied_by": hubs})
    return tables


def written(scratch: Path, rows: int, locations: int) -> Path:
    (folder := scratch / f"{rows}-at-{locations}").mkdir()
    for name, frame in company(rows, locations).items():
        frame.to_parquet(folder / f"{name}.parquet", index=False)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--items", type=int, default=10_000)
    items = parser.parse_args().items
    with scratch_folder() as scratch:
        current = Version(ROOT, scratch)
        current.night(written(scratch, 50 * LOCATIONS, LOCATIONS))  # Compiles the kernels.
        network, alone = (
            current.night(written(scratch, items * LOCATIONS, each)) for each in (LOCATIONS, 1)
        )
    print_costs(
        {
            f"{items:,} items at {LOCATIONS} locations": network,
            f"{items * LOCATIONS:,} at one": alone,
        }
    )
    wall, cpu = network.seconds / alone.seconds, network.cpu_seconds / alone.cpu_seconds
    print(f"The network takes {wall:.2f} of the time, and {cpu:.2f} of the CPU time.")


if __name__ == "__main__":
    main()
