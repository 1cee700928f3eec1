"""Buy what each morning's plan says, against the demand that really came."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from planning import pipeline
from planning.inventory.simulation import Replay
from planning.progress import Progress
from planning.purchasing import stage
from planning.purchasing.rows import locate, pick
from planning.quality.items import families
from planning.series.periods import DAYS_PER_YEAR
from planning.series.seeds import sample
from planning.settings import Settings
from planning.studies.backtest.copies import ORIGINAL, copy_of, with_copies
from planning.studies.backtest.min_max import min_max_levels, min_max_lines, min_max_refills
from planning.studies.backtest.shelves import PAST_DAYS, Market, Shelves, company_replay
from planning.studies.backtest.summary import Comparison, Outcome, Tally, curve_of, only
from planning.studies.backtest.tallies import lines_served, order_costs, transfers_received
from planning.studies.backtest.timeline import Timeline, clean_on, other_targets
from planning.tables.frames import Frames, among, conform, stack
from planning.tables.purchases import PURCHASE_RECOMMENDATIONS
from planning.tanks.deliveries import DELIVERIES

ITEMS = 300
"""The most items replayed. Each is copied for every further point of the trade-off curve."""

CURVE = (0.8, 0.9, 0.99)
"""The service levels tried besides the settings' own."""

_KEY = ["item_id", "location_id"]


def compare_purchases(
    valid: Frames, timeline: Timeline, settings: Settings, progress: Progress
) -> Comparison | str:
    """The plan beside the company and the min/max rule, or why there can be no comparison."""
    valid, settings, notes = _sampled(valid, settings)
    targets = other_targets(CURVE, settings.purchasing.service_level)
    valid = with_copies(valid, targets, settings.purchasing.service_scope == "portfolio")
    truth = clean_on(valid, timeline.morning(timeline.days), settings)
    market = Market.of(truth, timeline, settings)
    if not (market.demand[:, :PAST_DAYS].any() and market.demand[:, PAST_DAYS:].any()):
        return "Purchasing needs demand both in the year before the first day and after it."
    opening, counted = _opening(
        market, plan_purchases(valid, timeline.start, settings)[0], settings
    )
    plan, rule, points = replay(valid, market, opening, settings, progress)
    subjects = _subjects(market, points)
    planned, simple_rule = (
        _outcome(each.replay, subjects, market, settings) for each in (plan, rule)
    )
    company = company_replay(market, opening) if counted else None
    actual = _outcome(company, subjects, market, settings) if company else {}
    if market.links.tree.is_linked.any():
        shipped = market.links.shipped
        planned["transfers"] = transfers_received(plan.transfers, market)
        simple_rule["transfers"] = transfers_received(rule.transfers, market)
        actual |= {"transfers": transfers_received([shipped], market)} if actual else {}

    notes.append(
        "An order takes as long as the company's own nearest in time, or else its quote, and is "
        "never expedited. `stock_value` is a daily mean, `shortages` are days with unmet demand, "
        "and `cost` prices stock and shortage so that an item's target is its cheapest service. "
        "`yearly_cost` is the holding of that stock and the suppliers' order costs, for a year."
    )
    if not counted:
        notes.append("No stock was counted before the start, so it opens at the rule's minimum.")
    if market.lost:
        actual = {
            name: actual[name]
            for name in ("stock_value", "orders", "yearly_cost")
            if name in actual
        }
        notes.append("Demand that the company lost is on no record: its service is not known.")
    if (subjects["unit_value"] == 1).all():
        notes.append("No item has a cost or price, so values are in units.")
    copy = copy_of(subjects["item_id"])
    curve = [
        (strategy, subjects["target"][copy == label].mean(), only(outcome, copy == label))
        for strategy, outcome in (
            ("planned", planned),
            ("simple_rule", simple_rule),
            ("actual", actual),
        )
        for label in (np.unique(copy) if strategy != "actual" else [ORIGINAL])
    ]
    own = copy == ORIGINAL
    promise = settings.purchasing.service_measure.replace("cycle", "service")
    planned, actual, simple_rule = (only(each, own) for each in (planned, actual, simple_rule))
    return Comparison(
        "purchasing", subjects[own], promise, planned, actual, simple_rule, curve_of(curve), notes
    )


def replay(
    valid: Frames, market: Market, opening: np.ndarray, settings: Settings, progress: Progress
) -> tuple[Shelves, Shelves, pd.DataFrame]:
    """The shelves of the plan and of the rule, and every review's `reorder_points`."""
    plan, rule, seen = Shelves(market, opening), Shelves(market, opening), []
    for today, until in progress(market.timeline.rounds, "Replaying purchases"):
        as_of = market.timeline.morning(today)
        points, lines, moves = plan_purchases(plan.records(valid, today), as_of, settings)
        quote = pick(points["quoted_lead_time_days"], locate(lines, points, _KEY))
        plan.place(lines.assign(quote=quote), until)
        plan.send(moves, today)
        rule.send(min_max_refills(rule, points, today, settings.purchasing.period), today)
        rule.place(min_max_lines(rule, points, today, settings.purchasing.period), until)
        plan.run(today, until)
        rule.run(today, until)
        seen.append(points)
    return plan, rule, pd.concat(seen, ignore_index=True)


def plan_purchases(
    valid: Frames, as_of: date, settings: Settings
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """One morning's reorder points, order lines and transfers, by the stages of the nightly job.

    Only the original items are pooled and each copy is settled alone, so that the originals get
    the plan that they would get with no copies.
    """
    tables = clean_on(valid, as_of, settings)
    ids = tables["items"]["item_id"]
    pool = stage.pool(pipeline.of_items(tables, ids[copy_of(ids) == ORIGINAL]), as_of, settings)
    decided = _decide(tables, pool, as_of, settings)
    lines, copy = decided["lines"], copy_of(decided["lines"]["item_id"])
    settled = (
        stage.settle(lines[copy == label], tables["suppliers"], as_of, settings)
        for label in np.unique(copy)
    )
    lines = stack(PURCHASE_RECOMMENDATIONS, (each["purchase_recommendations"] for each in settled))
    orders = lines[(lines["action"] == "order") & (lines["quantity"] > 0)]
    return decided["reorder_points"], orders, decided.get("moves", pd.DataFrame())


def _decide(tables: Frames, pool: stage.Pool, as_of: date, settings: Settings) -> Frames:
    """Under one overall target, each copy is planned for its own, which its rows then name."""
    if not pool.portfolio or settings.purchasing.service_scope == "item":
        return stage.decide(tables, conform(DELIVERIES), pool, as_of, settings)
    ids, points, lines, moves = tables["items"]["item_id"], [], [], []
    for label, own in ids.groupby(copy_of(ids)):
        target = settings.purchasing.service_level if label == ORIGINAL else float(label)
        aimed = replace(pool, portfolio=pool.portfolio.aimed_at(target))
        decided = stage.decide(
            pipeline.of_items(tables, own), conform(DELIVERIES), aimed, as_of, settings
        )
        points.append(decided["reorder_points"].assign(service_level=target))
        lines.append(decided["lines"])
        moves.append(decided.get("moves", pd.DataFrame()))
    parts = {"reorder_points": points, "lines": lines, "moves": moves}
    return {name: pd.concat(each, ignore_index=True) for name, each in parts.items()}


def _sampled(valid: Frames, settings: Settings) -> tuple[Frames, Settings, list[str]]:
    """A sample of items and no tanks. What is set per order or per night shrinks with it."""
    tables = valid | {name: valid[name][:0] for name in ("sites", "visits", "readings", "weather")}
    family = families(valid["items"].drop_duplicates("item_id"))
    if len(family) <= ITEMS:
        return tables, settings, []
    ids = family.index[among(family, family.iloc[sample(family.index, ITEMS)])].to_series()
    share, suppliers = len(ids) / len(family), valid["suppliers"]
    tables["suppliers"] = suppliers.assign(**share * suppliers[["min_order_value", "order_cost"]])
    if (budget := settings.purchasing.budget) is not None:
        purchasing = settings.purchasing.model_copy(update={"budget": share * budget})
        settings = settings.model_copy(update={"purchasing": purchasing})
    note = (
        f"A sample of {len(ids):,} of {len(family):,} items was replayed, and totals are theirs. "
        "The pooled models learned from them alone. Suppliers' minimum values, order costs and "
        "any budget were cut in proportion."
    )
    return pipeline.of_items(tables, ids), settings, [note]


def _opening(market: Market, points: pd.DataFrame, settings: Settings) -> tuple[np.ndarray, bool]:
    """Net stock on the first morning, and whether it was ever counted."""
    counted = bool(points["counted_on"].notna().any())
    net = (points["on_hand"] - points["backordered"]).to_numpy()
    if not counted:
        net = np.ceil(min_max_levels(market, points, 0, settings.purchasing.period)[0])
    return pick(net, locate(market.keys, points, _KEY), 0.0), counted


def _subjects(market: Market, points: pd.DataFrame) -> pd.DataFrame:
    """Each row as the first plan that knew of it saw it."""
    first = points.drop_duplicates(_KEY).rename(
        columns={"demand_class": "class", "service_level": "target"}
    )
    columns = [*_KEY, "class", "target", "lead_time_days", "unit_value", "supplier_id"]
    subjects = market.keys.merge(first[columns], how="left", on=_KEY)
    subjects["category"] = market.truth["items"]["category"].to_numpy()[market.rows.item]
    value = subjects["unit_value"]
    unknown = {
        "class": "none",
        "target": first["target"].mean(),
        "lead_time_days": 0.0,
        "unit_value": value.median() if value.notna().any() else 1.0,
    }
    return subjects.fillna(unknown)


def _outcome(replay: Replay, subjects: pd.DataFrame, market: Market, settings: Settings) -> Outcome:
    """A cycle runs from the day on which one review's order is due to that of the next.

    In the fill rate items count alike, but under one overall target their units do.
    """
    timeline, purchasing = market.timeline, settings.purchasing
    value, rows = subjects["unit_value"].to_numpy(), np.arange(len(subjects))[:, None]
    ordered_on = np.arange(timeline.days) - np.rint(subjects[["lead_time_days"]].to_numpy())
    length = timeline.reviews[1] if len(timeline.reviews) > 1 else timeline.days
    cycle = np.searchsorted(timeline.reviews, ordered_on, side="right") - 1
    cycle = np.where(ordered_on < 0, ordered_on // length, cycle).astype(int)
    cycle -= cycle[:, :1]
    failed = np.zeros((len(subjects), cycle.max() + 1), dtype=bool)
    np.logical_or.at(failed, (rows, cycle), ~replay.served)
    cycles, wanted = cycle[:, -1] + 1, replay.demand.sum(axis=1)
    cycles *= ~market.links.tree.is_hub | (wanted > 0)
    filled = 1 - replay.missed.sum(axis=1) / np.where(wanted > 0, wanted, 1.0)
    counts = wanted if purchasing.service_scope == "portfolio" else 1.0 * (wanted > 0)
    stock_value = value * replay.held.mean(axis=1)
    ordering = order_costs(replay, subjects, market) * DAYS_PER_YEAR / timeline.days
    return {
        "service": Tally(np.maximum(cycles - failed.sum(axis=1), 0), cycles),
        "fill_rate": Tally(filled * counts, counts),
        "line_fill_rate": lines_served(replay, market),
        "stock_value": Tally(stock_value),
        "yearly_cost": Tally(purchasing.holding_rate * stock_value + ordering),
        "shortages": Tally((replay.missed > 0).sum(axis=1)),
        "shortage_value": Tally(value * replay.missed.sum(axis=1)),
        "orders": Tally((replay.ordered > 0).sum(axis=1)),
        "cost": Tally(value * replay.cost(subjects["target"]).mean(axis=1)),
    }
