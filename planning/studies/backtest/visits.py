"""Make the visits that each morning's plan says, against the usage that really came."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from planning import pipeline
from planning.progress import Progress
from planning.purchasing.rows import days_after
from planning.quality.cleaning import clean_common_tables
from planning.quality.log import IssueLog
from planning.series.seeds import sample
from planning.settings import Settings
from planning.sources.known import known_on
from planning.studies.backtest import driving
from planning.studies.backtest.fixed_reserve import fixed_reserve
from planning.studies.backtest.summary import Comparison, Outcome, Tally, curve_of
from planning.studies.backtest.tanks import Booking, Consumption, Tanks
from planning.studies.backtest.timeline import Timeline, clean_on, other_targets
from planning.tables.frames import Frames
from planning.tanks.data import FleetData
from planning.tanks.past_usage import of_sites
from planning.tanks.stage import plan_visits

SITES = 150
"""The most sites replayed. Each review plans them once for every point of the curve."""

CURVE = (0.85, 0.99)
"""The service levels tried besides the sites' own."""

RESERVES = tuple(np.round(np.arange(0.05, 0.75, 0.05), 2).tolist())
"""The shares of usable capacity that the plain rule may keep in reserve."""

Dispatcher = Callable[[Tanks, int], Booking]
"""From the tanks so far and today, to the day of each site's next visit."""


class Made(NamedTuple):
    """[site, day] the quantity of each visit, or NaN, and whether it came too late."""

    moved: np.ndarray
    late: np.ndarray


def compare_visits(
    valid: Frames, timeline: Timeline, settings: Settings, progress: Progress
) -> Comparison | str:
    """The plan beside the company and the reserve rule, or why there can be no comparison."""
    valid, notes = _sampled(valid)
    last = timeline.morning(timeline.days)
    clean = clean_on(valid, last, settings)
    data = FleetData.of(clean, last, settings)
    truth = Consumption.of(data, timeline)
    if not truth.replayed.any():
        return "Tanks need a visit before the first day, and visits or readings after it."
    sites = data.fleet.sites
    first = _plan(valid, timeline.start, settings)
    subjects = sites[["site_id", "category"]].assign(target=data.service_level)
    subjects = subjects.join(first["basis"].rename("class"), on="site_id")[truth.replayed]

    def follow_plans(tables: Frames, label: str) -> Made:
        rounds = progress(timeline.rounds, label)
        return _simulated(replay(truth, partial(_planned, tables, settings), rounds))

    def driven(made: Made) -> Outcome:
        if clean["vehicles"].empty:
            return _outcome(truth, made)
        return _outcome(truth, made) | driving.driving(clean, truth, *made, settings)

    own = subjects["target"].mean()
    planned, actual = driven(follow_plans(valid, "Replaying visits")), driven(_company(truth))
    curve = [("planned", own, planned), ("actual", own, actual)]
    for target in other_targets(CURVE, own):
        tables = valid | {"sites": valid["sites"].assign(service_level=target)}
        made = follow_plans(tables, f"Replaying visits at {target:.0%}")
        curve.append(("planned", target, driven(made)))
    by_rule = {
        reserve: _simulated(replay(truth, partial(fixed_reserve, reserve), timeline.rounds))
        for reserve in RESERVES
    }
    rules = {reserve: _outcome(truth, made) for reserve, made in by_rule.items()}
    worst = planned["shortages"].of()
    enough = [reserve for reserve in RESERVES if rules[reserve]["shortages"].of() <= worst]
    reserve = min(enough, default=max(RESERVES))
    rules[reserve] = driven(by_rule[reserve])
    curve += [("simple_rule", 1 - each, outcome) for each, outcome in rules.items()]
    notes += [driving.NOTE] * ("hours" in planned)
    notes += [
        f"{truth.replayed.sum():,} of {len(sites):,} sites had the records to be replayed. Their "
        f"usage is known on {truth.known[truth.replayed].mean():.0%} of days. Between two tickets "
        "it is spread evenly, which flatters any strategy that is simulated.",
        "A site with no sensor is replayed only if the company visited it in the second half of "
        "the span. A short span thus overstates the company's visits: compare `load` too.",
        f"The tank rule visits when its latest rate leaves a reserve of {reserve:.0%}: chosen in "
        "hindsight, as the least with no more shortages than the plan, or else the greatest tried.",
    ]
    return Comparison(
        "tanks", subjects, "service", planned, actual, rules[reserve], curve_of(curve), notes
    )


def replay(truth: Consumption, dispatcher: Dispatcher, rounds: Iterable[tuple[int, int]]) -> Tanks:
    tanks = Tanks(truth)
    for today, until in rounds:
        tanks.book(today, dispatcher(tanks, today))
        tanks.run(today, until)
    return tanks


def _sampled(valid: Frames) -> tuple[Frames, list[str]]:
    """A sample of sites, and no items. A site names its item only if a truck is tied to it."""
    tables = pipeline.of_items(valid, valid["items"]["item_id"][:0])
    tied = valid["sites"]["item_id"].isin(valid["vehicles"]["item_id"].dropna())
    tables["sites"] = valid["sites"].assign(item_id=valid["sites"]["item_id"].where(tied))
    ids = valid["sites"]["site_id"].drop_duplicates()
    if len(ids) <= SITES:
        return tables, []
    chosen = ids.to_numpy()[sample(ids, SITES)]
    note = f"A sample of {SITES} of {len(ids):,} sites was taken, and totals are theirs."
    if len(valid["vehicles"]):
        chosen, tables["vehicles"] = driving.neighbourhood(valid, SITES)
        note += " They are neighbours, so that routes are as dense as they would be."
    return of_sites(tables, chosen), [note]


def _plan(valid: Frames, as_of: date, settings: Settings) -> pd.DataFrame:
    """One morning's visits by site, from the stage of the nightly job."""
    known = known_on(valid, as_of, settings.timezone)
    plan = plan_visits(clean_common_tables(known, as_of, settings, IssueLog()), as_of, settings)
    return plan["visit_recommendations"].set_index("site_id")


def _planned(valid: Frames, settings: Settings, tanks: Tanks, today: int) -> Booking:
    truth = tanks.consumption
    known = tanks.records(valid, settings.timezone)
    visits = _plan(known, truth.timeline.morning(today), settings).reindex(truth.fleet.site_id)
    visit, due = (days_after(visits[name], truth.timeline.start) for name in ("visit_on", "due_on"))
    days_of_usage = visits["quantity"] / visits["daily_usage"].where(visits["daily_usage"] > 0)
    return Booking(visit, days_of_usage.to_numpy() - (visit - due))


def _company(truth: Consumption) -> Made:
    stops = truth.fleet.stops
    visits = replace(stops, day=stops.day + truth.timeline.days)
    visits = visits[(visits.day >= 0) & np.isfinite(visits.moved)]
    found = np.full(truth.usage.shape, np.nan)
    moved = found.copy()
    moved[visits.site, visits.day] = visits.moved
    found[visits.site, visits.day] = visits.moved + np.nan_to_num(visits.used_after)
    return Made(moved, found >= truth.fleet.usable[:, None])


def _simulated(tanks: Tanks) -> Made:
    """A visit that finds as much used as the limit allows came too late."""
    fleet = tanks.consumption.fleet
    return Made(tanks.moved, tanks.moved + fleet.headroom[:, None] >= fleet.usable[:, None])


def _outcome(truth: Consumption, made: Made) -> Outcome:
    rows = truth.replayed
    visits, late = np.isfinite(made.moved).sum(axis=1)[rows], made.late.sum(axis=1)[rows]
    return {
        "service": Tally(visits - late, visits),
        "shortages": Tally(late),
        "visits": Tally(visits),
        "load": Tally((np.nansum(made.moved, axis=1) / truth.fleet.capacity)[rows], visits),
    }
