"""The two branches, and the transfers by which the main warehouse refills them."""

import numpy as np
import pandas as pd

from planning.demo.history import DAYS, History, numbered
from planning.tables.inputs import MAIN_LOCATION

BRANCHES = pd.DataFrame(
    {
        "location_id": ["north", "south"],
        "name": ["North branch", "South branch"],
        "supplied_by": MAIN_LOCATION,
        "transfer_days": [2, 3],
        "range": [0.08, 0.05],
        "trade": [0.4, 0.3],
    }
)
"""`range` is the share of the regular sellers that it carries, and `trade` how often it sells
them, beside the main warehouse."""
REGULAR_CHANCE = 0.2


def stocked(rng: np.random.Generator, items: pd.DataFrame) -> pd.DataFrame:
    """One row per item and location, the main warehouse first. A branch's names its `hub` row."""
    items, draw = items.reset_index(drop=True), rng.random(len(items))
    rows = [items.assign(location_id=MAIN_LOCATION, hub=-1, trade=1.0)]
    for branch in BRANCHES.to_dict("records"):
        carried = items[(draw < branch["range"]) & (items["chance"] > REGULAR_CHANCE)]
        traits = {name: branch[name] for name in ("location_id", "transfer_days", "trade")}
        chance = branch["trade"] * carried["chance"]
        rows.append(carried.assign(**traits, hub=carried.index, chance=chance))
    return pd.concat(rows, ignore_index=True)


def transfer_table(refills: pd.DataFrame, stocked: pd.DataFrame, history: History) -> pd.DataFrame:
    """`refills` leave on their `day` for a `row` of `stocked`, and come on the day `arrives`."""
    rows, sent_on = stocked.iloc[refills["row"]], history.dates(refills["day"])
    branch = pd.Index(BRANCHES["location_id"]).get_indexer(rows["location_id"])
    return pd.DataFrame(
        {
            "transfer_id": numbered("TR-", 10_000 + len(BRANCHES) * refills["day"] + branch),
            "item_id": rows["item_id"].array,
            "from_location_id": MAIN_LOCATION,
            "to_location_id": rows["location_id"].array,
            "quantity": refills["quantity"].to_numpy(),
            "requested_on": sent_on,
            "shipped_on": sent_on,
            "received_on": history.dates(refills["arrives"].where(refills["arrives"] < DAYS)),
        }
    )
