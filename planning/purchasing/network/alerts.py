"""What a planner should know about the network, and what the plan did about it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from planning.purchasing.network.lanes import Lanes
from planning.purchasing.network.layout import Network
from planning.purchasing.projection import LIKELY
from planning.purchasing.rows import alerts_about, each_row
from planning.text.phrases import amount, counted, duration


def location_alerts(lanes: Lanes, locations: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """For the links that are ignored, and the transfers that take longer than they should."""
    locations = locations.assign(item_id=locations["location_id"], days=lanes.days)
    for kind, is_circular in ("unknown_location", False), ("location_loop", True):
        rows = locations[locations["unlinked"].notna() & (locations["is_circular"] == is_circular)]
        yield alerts_about(rows, kind, rows["unlinked"].tolist())
    slow = locations[lanes.is_learned & locations["transfer_days"].notna()]
    messages = [
        f"Transfers from {each.supplied_by} have taken {counted(each.days, 'day')}, not the "
        f"{counted(each.transfer_days, 'day')} of transfer_days. The plan allows for that."
        for each in each_row(slow)
    ]
    yield alerts_about(slow, "slow_transfers", messages)


def network_alerts(
    network: Network, items: pd.DataFrame, moves: pd.DataFrame
) -> Iterator[pd.DataFrame]:
    """About the planned `items`, given today's `moves`, and about the open transfers."""
    is_used = (items["expected_demand"] > 0) | (items["position"] != 0)
    unlisted = items[~network.is_listed & is_used]
    messages = [
        f"{name} is not in locations, so the item is planned there alone."
        for name in unlisted["location_id"]
    ]
    yield alerts_about(unlisted, "unknown_location", messages)

    is_short = (items["buying"] == "transfer") & (items["stockout_risk"] >= LIKELY)
    is_short &= (items["position"] < items["reorder_point"]) & ~np.isin(items.index, moves["to"])
    is_closed = network.opening.next_open(network.tree.parent, 0) > 0
    short = items.assign(is_closed=is_closed)[is_short]
    messages = [
        f"It has {amount(each.position)} against {amount(each.reorder_point)} needed, but "
        f"{each.supplied_by} {'is closed' if each.is_closed else 'can send none'} today."
        for each in each_row(short)
    ]
    yield alerts_about(short, "not_refilled", messages)

    lines = network.open[network.open["status"] == "abandoned"]
    messages = [
        f"Transfer {line.transfer_id} of {amount(line.quantity)} from {line.from_location_id} was "
        f"{'requested' if pd.isna(line.shipped_on) else 'shipped'} {duration(line.age)} ago, and "
        "is not counted. Book its receipt, or cancel it."
        for line in each_row(lines)
    ]
    lines = lines.assign(location_id=lines["to_location_id"])
    yield alerts_about(lines, "overdue_transfer", messages)
