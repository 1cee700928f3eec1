"""One site: its visit, and the sum and the dates that lead to it."""

import json
from typing import Any

import numpy as np
import pandas as pd

from planning.reports.explain.layout import Lines, candidates, history, makes, plus, section, step
from planning.reports.terminal import cut_short, printable
from planning.tables.frames import Frames
from planning.text.phrases import amount, roughly, whole_percent


def explain_site(site: Any, about: Frames, today: pd.Timestamp) -> Lines:
    """`about` holds the site's rows of each output table."""
    yield from ("", f"Site {site.site_id}  {cut_short(printable(site.name))}")
    histories, scores = about["histories"], about["model_scores"]
    if about["visit_recommendations"].empty:
        yield "No visit is planned: it is closed, or an alert says why."
    for visit in about["visit_recommendations"].itertuples():
        expected = histories[
            (histories["series"] == "expected_level") & (histories["first_on"] < today)
        ]
        yield from section("Decision", [visit.reason])
        yield from section("What it has", _room(site, visit, expected))
        yield from section("Dates", _dates(site, visit))
        yield from section("Route", _stops(about["route_stops"]))
        yield from section("Level", history(histories[histories["series"] == "level"]))
        yield from section(
            "Methods tried; a lower score is better",
            candidates(scores[scores["location_id"].isna()]),
        )


def _room(site: Any, visit: Any, expected: pd.DataFrame) -> Lines:
    unit, reserve = printable(site.unit) or "units", np.nan_to_num(site.reserve)
    level, now = _as_shown(visit.level), f"{unit} this morning, of {amount(site.capacity)}"
    if len(expected):
        known = _as_shown(json.loads(expected["points"].item())[0][1])
        yield step(
            amount(known), f"{unit} on {expected['first_on'].item():%Y-%m-%d}, when last known"
        )
        yield plus(level - known, "estimated since")
        yield makes(level, now)
    else:
        yield step(amount(level), now)
    if visit.direction == "delivery":
        yield plus(-reserve, "reserve")
        room = level - reserve
    else:
        yield step(amount(site.capacity - reserve), "its capacity less its reserve")
        yield plus(-level, "this morning")
        room = site.capacity - reserve - level
    yield makes(room, f"{unit} to its limit")
    source = f"by the method `{visit.method}`"
    yield step(roughly(visit.daily_usage), f"{unit} a day in the coming week, {source}")
    if room > 0 and visit.daily_usage > 0:
        days = roughly(room / (_as_shown(visit.daily_usage) or visit.daily_usage))
        yield step(days, "days at that rate; the dates also allow for seasons and for chance")


def _as_shown(estimate: float) -> float:
    return float(roughly(estimate).replace(",", ""))


def _dates(site: Any, visit: Any) -> Lines:
    steps = (
        (visit.limit_on, "as likely as not to have reached the limit"),
        (visit.due_on, "the last morning that meets the service level"),
        (visit.visit_on, "the visit, given notice and the days on which a truck can come"),
    )
    yield from (step(f"{day:%Y-%m-%d}", note) for day, note in steps if pd.notna(day))
    if pd.notna(visit.visit_on):
        yield step(roughly(visit.quantity), f"{printable(site.unit) or 'units'} to move")
        yield step(whole_percent(visit.risk), "risk of coming too late")


def _stops(stops: pd.DataFrame) -> Lines:
    for stop in stops.itertuples():
        yield (
            f"{stop.route_on:%a %Y-%m-%d}, truck {stop.vehicle_id}, trip {stop.trip}, "
            f"stop {stop.stop}. {stop.reason}"
        )
