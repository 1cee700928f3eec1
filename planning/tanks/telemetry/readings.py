"""The readings of a whole fleet as daily arrays, alerts and data issues."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from planning.quality.log import IssueLog
from planning.settings import Settings
from planning.tables.frames import Frames, conform
from planning.tables.records import ALERTS
from planning.tanks.fleet import Fleet, days_from
from planning.tanks.telemetry import alerts
from planning.tanks.telemetry.faults import leak_rates
from planning.tanks.telemetry.refills import Tickets
from planning.tanks.telemetry.trace import Trace, trace_sensor
from planning.tanks.telemetry.units import infer_unit

LONGEST_HISTORY_DAYS = 5 * 366
"""Older readings are not read: five years show the seasons, and bound the memory."""


@dataclass(frozen=True)
class Telemetry:
    """What the sensors say, with one row for each site that has readings, in the site's unit.

    site:      its position in the fleet
    usage:     [sites, days] ending yesterday; never negative; NaN where unknown or excluded
    used:      [sites, days + 1] on each morning up to this one, before any visit; NaN where unknown
    moved:     [sites, days] delivered or collected between the readings, with a ticket or not
    read_on:   the day of the last believed reading
    since:     the morning that follows it
    used_then: what was used by that morning, going by the readings alone
    pending:   the first day whose tickets those readings do not reflect
    noise:     the standard error of one reading
    false_share: the share of its recent readings that were false
    trusted:   False where the sensor has failed
    regular:   False where the readings are occasional, such as those given over the phone
    """

    site: np.ndarray
    usage: np.ndarray
    used: np.ndarray
    moved: np.ndarray
    read_on: np.ndarray
    since: np.ndarray
    used_then: np.ndarray
    pending: np.ndarray
    noise: np.ndarray
    false_share: np.ndarray
    trusted: np.ndarray
    regular: np.ndarray
    alerts: pd.DataFrame
    data_issues: pd.DataFrame

    def __len__(self) -> int:
        return len(self.site)


def read_sensors(fleet: Fleet, tables: Frames, settings: Settings) -> Telemetry:
    """Clean every sensor's readings and reconcile them with the fleet's visits.

    usage = the rise in what is used + what was moved meanwhile (Ducharme, 2021, chapter 5).
    `tables` are the clean ones. `Telemetry` gives the shapes and units.
    """
    readings, site, time = _in_order(fleet, tables["readings"], settings.timezone)
    share = readings["level"].to_numpy(float) / fleet.capacity[site]
    share = np.where(fleet.collects[site], share, 1 - share)
    starts = np.flatnonzero(np.diff(site, prepend=-1))
    metered, ends = site[starts], np.append(starts[1:], len(site))
    days = int(np.ceil(-time.min(initial=0.0)))

    usage, moved = np.empty((2, len(metered), days))
    used = np.empty((len(metered), days + 1))
    used_then, noise, false_share = np.empty((3, len(metered)))
    read_on, since, pending = np.empty((3, len(metered)), np.int64)
    trusted, regular = np.empty((2, len(metered)), bool)
    stuck, believed, unconfirmed = np.zeros((3, len(site)), bool)
    unstated = fleet.sites["reading_unit"].isna().to_numpy()
    notices: list[tuple[int, str, str]] = []
    for row, own in enumerate(metered):
        rows = slice(starts[row], ends[row])
        tickets, capacity = _tickets(fleet, own), fleet.capacity[own]
        if unstated[own]:
            share[rows], notice = infer_unit(
                time[rows], share[rows], tickets, capacity, fleet.collects[own]
            )
            notices += [(own, *notice)] if notice else []
        trace = trace_sensor(time[rows], share[rows], tickets)
        unconfirmed[ends[row] - 1] = trace.refill_is_unconfirmed
        stuck[rows], believed[rows] = trace.stuck, trace.believed
        usage[row], used[row] = trace.by_day(days)
        moved[row] = _moved_by_day(trace, days)
        (since[row], used_then[row]), pending[row] = trace.last_level(), trace.pending_day()
        noise[row], regular[row] = trace.profile.noise, trace.regular
        false_share[row], read_on[row] = trace.false_share, np.floor(trace.time[-1])
        fault = alerts.fault(trace, fleet.as_of)
        trusted[row] = fault is None
        found = [fault] if fault else alerts.remarks(trace, capacity, fleet.as_of)
        notices += [(own, *notice) for notice in found]

    _exclude(usage, fleet.site_id[metered], tables["exclusions"], fleet.as_of)
    drains = ~fleet.collects[metered]
    leaks = zip(metered[drains], leak_rates(usage[drains]), strict=True)
    leaking = {own: rate for own, rate in leaks if rate > 0}
    notices = [each for each in notices if each[0] not in leaking or each[1] != "sudden_change"]
    notices += [(own, *alerts.leak(rate)) for own, rate in leaking.items()]

    capacity = fleet.capacity[metered]
    for daily in (usage, used, moved):
        daily *= capacity[:, None]
    return Telemetry(
        metered,
        usage,
        used,
        moved,
        read_on,
        since,
        used_then * capacity,
        pending,
        noise * capacity,
        false_share,
        trusted,
        regular,
        _alerts(fleet, notices),
        _data_issues(readings, stuck, believed, unconfirmed),
    )


def _in_order(
    fleet: Fleet, readings: pd.DataFrame, timezone: str
) -> tuple[pd.DataFrame, np.ndarray, np.ndarray]:
    """The readings by site and time, with each one's site and its days from this morning.

    Days are those of the wall clock. The hour that repeats when clocks go back takes no time.
    """
    codes, ids = pd.factorize(readings["site_id"])
    site = pd.Index(fleet.site_id).get_indexer(ids)[codes]
    clock = readings["read_at"].dt.tz_convert(timezone).dt.tz_localize(None).to_numpy()
    time = (clock - np.datetime64(fleet.as_of)) / np.timedelta64(1, "D")
    rows = np.flatnonzero(time >= -LONGEST_HISTORY_DAYS)
    rows = rows[np.argsort(site[rows], kind="stable")]
    site, time = site[rows], time[rows]
    for back in np.flatnonzero((np.diff(time) < 0) & (np.diff(site) == 0)):
        row = back + 1
        while row < len(time) and site[row] == site[back] and time[row] < time[back]:
            time[row], row = time[back], row + 1
    return readings.iloc[rows], site, time


def _tickets(fleet: Fleet, site: int) -> Tickets:
    """A ticket with no quantity is expected to have moved half a tank, until the sensor says."""
    stops, capacity = fleet.stops, fleet.capacity[site]
    rows = slice(*stops.site.searchsorted([site, site + 1]))
    moved = stops.moved[rows] / capacity
    moved[np.isnan(moved)] = 0.5
    return Tickets(stops.day[rows].astype(float), moved, stops.used_after[rows] / capacity)


def _moved_by_day(trace: Trace, days: int) -> np.ndarray:
    day = np.floor(trace.refills.time).astype(np.int64) + days
    return np.bincount(day, trace.refills.moved, days)


def _exclude(usage: np.ndarray, ids: np.ndarray, exclusions: pd.DataFrame, as_of: date) -> None:
    spans = exclusions[exclusions["site_id"].notna() | exclusions["item_id"].isna()]
    days = usage.shape[1]
    starts = (days_from(as_of, spans["starts_on"]) + days).clip(0)
    ends = (days_from(as_of, spans["ends_on"]) + days + 1).clip(0)
    for subject, start, end in zip(spans["site_id"], starts, ends, strict=True):
        usage[slice(None) if pd.isna(subject) else ids == subject, start:end] = np.nan


def _alerts(fleet: Fleet, notices: list[tuple[int, str, str]]) -> pd.DataFrame:
    """The notices of open sites: nobody need mend the sensor of one that has closed."""
    closed = (fleet.sites["closed_on"] <= pd.Timestamp(fleet.as_of)).to_numpy()
    rows = [(fleet.site_id[site], kind, text) for site, kind, text in notices if not closed[site]]
    return conform(ALERTS, pd.DataFrame(rows, columns=["subject_id", "kind", "message"]))


def _data_issues(
    readings: pd.DataFrame, stuck: np.ndarray, believed: np.ndarray, unconfirmed: np.ndarray
) -> pd.DataFrame:
    log = IssueLog()
    log.set_aside(
        "readings", readings, stuck, "stuck", "It repeats a value that the level had left."
    )
    message = "The readings around it contradict it: an echo or a drop-out."
    log.set_aside("readings", readings, ~believed & ~stuck, "false_reading", message)
    message = "It alone shows a refill, for which there is no ticket. The plan believes it."
    log.warned("readings", readings, unconfirmed, "unconfirmed_refill", message)
    return log.frame()
