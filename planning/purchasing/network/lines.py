"""The transfers as a planner sees them: dated, explained and ranked."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from planning.purchasing.network.layout import Network
from planning.purchasing.review import FAR, FEW_UNITS
from planning.purchasing.rounding import exact
from planning.purchasing.rows import dates_after, each_row
from planning.tables.transfers import TRANSFER_RECOMMENDATIONS
from planning.text.phrases import amount, counted, duration, roughly

_OF_DESTINATION = [
    *("item_id", "location_id", "supplied_by", "unit_value", "stockout_risk", "shortage"),
    *("cover_days", "known_ahead", "override", "set_reorder_point", "set_order_up_to"),
    *("counted", "lost_track", "count_age", "is_stocked", "busiest_cover", "certain_demand"),
    *("promoted_demand", "backordered", "downstream"),
]


def transfer_lines(network: Network, items: pd.DataFrame, moves: pd.DataFrame) -> pd.DataFrame:
    """One shard's `transfer_recommendations`, with a `shortage` in place of the priority."""
    source, to, parent = moves["source"].to_numpy(), moves["to"].to_numpy(), network.tree.parent
    lines = pd.concat([moves, items[_OF_DESTINATION].iloc[to].reset_index(drop=True)], axis=1)
    arrives_in = network.opening.next_open(to, network.days_between(source, to))
    kinds = {"refill": parent[to] == source, "return": parent[source] == to}
    lines = lines.assign(
        from_location_id=items["location_id"].array.take(source),
        to_location_id=lines["location_id"],
        kind=np.select(list(kinds.values()), list(kinds), "lateral"),
        expected_on=dates_after(network.as_of, arrives_in),
        value=exact(lines["quantity"] * lines["unit_value"]),
        money_at_risk=lines["shortage"] * lines["unit_value"],
    )
    level = lines["needs"] - lines["certain_demand"] + lines["backordered"]
    is_far = level > FAR * (lines["busiest_cover"] + lines["promoted_demand"]) + FEW_UNITS
    lines["is_far"] = is_far & (lines["busiest_cover"] > 0) & (lines["quantity"] > lines["step"])
    is_doubtful = lines["is_far"] | lines["lost_track"] | lines["counted"].isna()
    review = np.full(len(lines), None)
    review[is_doubtful] = [_review(line) for line in each_row(lines[is_doubtful])]
    reasons = [_reason(line) for line in each_row(lines)]
    lines = lines.assign(reason=pd.array(reasons, "str"), review=pd.array(review, "str"))
    return lines.filter([*TRANSFER_RECOMMENDATIONS.names, "shortage"])


def ranked_transfers(shards: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """The `transfer_recommendations` table, from the `transfer_lines` of all shards."""
    lines = pd.concat(shards).sort_values(list(TRANSFER_RECOMMENDATIONS.key))
    ranks = ["money_at_risk", "shortage", "value"]
    lines = lines.sort_values(ranks, ascending=False, kind="stable", ignore_index=True)
    return lines.assign(priority=lines.index + 1)[TRANSFER_RECOMMENDATIONS.names]


def _reason(line: Any) -> str:
    to, source = line.to_location_id, line.from_location_id
    has = f"owes {amount(-line.has)}" if line.has < 0 else f"has {amount(line.has)} there or coming"
    grounds = f"{to} {has}, against {amount(line.needs)} {_needed(line)}"
    if line.kind != "refill":
        kept = "can spare them" if line.source_keeps >= line.source_needs else "needs them less"
        verb = "Return" if line.kind == "return" else "Move"
        return f"{verb} {amount(line.quantity)}: {grounds}; {source} {kept}."
    note = ""
    if line.has + line.refilled < line.needs:
        note = f"; {source} has no more to spare"
    elif line.step > 1 and line.has + line.refilled > line.needs:
        note = f"; it goes in multiples of {amount(line.step)}"
    if line.awaits_delivery:
        note += "; wait for today's delivery"
    return f"Send {amount(line.quantity)}: {grounds}{note}."


def _needed(line: Any) -> str:
    if line.kind == "return":
        return "needed for its own sales"
    if pd.notna(line.set_reorder_point) or pd.notna(line.set_order_up_to):
        return line.override
    known = f", with {line.known_ahead}" if isinstance(line.known_ahead, str) else ""
    below = "" if pd.isna(line.downstream) or line.kind != "refill" else " with its branches"
    return f"needed for {counted(round(line.cover_days), 'day')}{below}{known}"


def _review(line: Any) -> str | None:
    if line.lost_track:
        return (
            f"The count at {line.to_location_id} is {duration(line.count_age)} old: count it first."
        )
    if line.is_far:
        return (
            f"{line.to_location_id} has never sold more than {roughly(line.busiest_cover)} in "
            f"{duration(line.cover_days)}."
        )
    return f"It has never been counted at {line.to_location_id}." if line.is_stocked else None
