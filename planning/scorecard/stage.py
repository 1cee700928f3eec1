"""Tonight's scorecard, from the warehouse's earlier plans and tonight's clean tables."""

import json
from collections.abc import Sequence
from datetime import date, timedelta

import pandas as pd

from planning.pipeline import Run
from planning.scorecard.alerts import missed_promises
from planning.scorecard.purchases import score_purchases
from planning.scorecard.tanks import score_visits
from planning.series.seeds import sample
from planning.tables.frames import Frames, stack
from planning.tables.scorecard import SCORECARD
from planning.warehouse import PublishedPlan, Warehouse

MOST_SUBJECTS = 5000
"""Items, and sites, that are judged. They are picked by id, and so stay the same."""
OPEN_WEEKS, KEPT_WEEKS = 26, 104
"""A week is judged anew each night while outcomes still come in. Then its figures are kept."""

_READ = {
    "reorder_points": "item_id location_id buying supplier_id supplied_by service_level "
    "lead_time_days cover_days expected_demand on_hand backordered on_order inbound position "
    "stockout_risk",
    "purchase_recommendations": "item_id location_id action quantity order_on",
    "transfer_recommendations": "item_id from_location_id to_location_id quantity",
    "forecasts": "item_id location_id period_start low high",
    "visit_recommendations": "site_id visit_on risk",
}


def score(run: Run, warehouse: Warehouse) -> Frames:
    """The `scorecard` and its `alerts`. The first plan of each week speaks for that week."""
    since = _monday(run.as_of) - timedelta(weeks=OPEN_WEEKS)
    with warehouse.read_before(run.as_of) as earlier:
        if not earlier:
            return {}
        firsts = {_monday(plan.as_of): plan for plan in reversed(earlier) if plan.as_of >= since}
        kept, plans = earlier[-1].table(SCORECARD.name), list(firsts.values())
        parts = {"purchasing": _purchasing, "tanks": _tanks} if plans else {}
        fresh = [rows.assign(part=name) for name, of in parts.items() for rows in of(run, plans)]
    rows = stack(SCORECARD, [*fresh, kept]).drop_duplicates(list(SCORECARD.key))
    rows = rows[rows["week_start"] >= pd.Timestamp(run.as_of) - pd.Timedelta(weeks=KEPT_WEEKS)]
    return {SCORECARD.name: rows, "alerts": missed_promises(rows, run.as_of)}


def _purchasing(run: Run, plans: Sequence[PublishedPlan]) -> list[pd.DataFrame]:
    ids = run.items()["item_id"]
    ids = ids.iloc[sample(ids, MOST_SUBJECTS)]
    past = {name: _stacked(plans, name, ids) for name in _READ if not name.startswith("visit")}
    if (points := past["reorder_points"]).empty:
        return []
    measure, scope, level = (
        _setting(plans, points, "purchasing", name)
        for name in ("service_measure", "service_scope", "service_level")
    )
    target = points["service_level"].mask(scope == "portfolio", level).astype(float)
    past["reorder_points"] = points.assign(service_measure=measure, target=target)
    return score_purchases(past, run.tables_of(ids), run.as_of, run.settings)


def _tanks(run: Run, plans: Sequence[PublishedPlan]) -> list[pd.DataFrame]:
    tables = run.store.read_all("work/clean/common", ("sites", "visits", "exclusions"))
    ids = tables["sites"]["site_id"]
    advice = _stacked(plans, "visit_recommendations", ids.iloc[sample(ids, MOST_SUBJECTS)])
    if advice.empty:
        return []
    target = _setting(plans, advice, "tanks", "service_level").astype(float)
    return score_visits(advice.assign(target=target), tables, run.as_of)


def _stacked(plans: Sequence[PublishedPlan], table: str, ids: pd.Series) -> pd.DataFrame:
    """These subjects' rows in all the plans, each with its `as_of` and `week_start`."""
    subjects = ids.tolist()
    rows = pd.concat(
        (
            plan.table(table, subjects, _READ[table].split()).assign(
                as_of=plan.as_of, week_start=_monday(plan.as_of)
            )
            for plan in plans
        ),
        ignore_index=True,
    )
    return rows.astype(dict.fromkeys(["as_of", "week_start"], "datetime64[s]"))


def _setting(
    plans: Sequence[PublishedPlan], rows: pd.DataFrame, section: str, name: str
) -> pd.Series:
    """For each row, the setting under which its plan was made; null if that had none."""
    values = {plan.as_of: json.loads(plan.run["settings"])[section].get(name) for plan in plans}
    return rows["as_of"].dt.date.map(values)


def _monday(day: date) -> date:
    return day - timedelta(day.weekday())
