"""Tanks day by day: the usage that really was, and the levels that a dispatcher would have kept."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from planning.purchasing.rows import days_after
from planning.quality.readings import reading_scale
from planning.series.calendar import next_working_day, previous_working_day
from planning.studies.backtest.timeline import Timeline, joined
from planning.tables.frames import Frames
from planning.tanks.data import FleetData
from planning.tanks.fleet import Fleet, Visits
from planning.tanks.past_usage import daily_usage


@dataclass(frozen=True)
class Consumption:
    """What no dispatcher could have changed, for the whole fleet of the last morning.

    `usage[site, day]` is the sensor's where one spoke, and otherwise that between two visits,
    spread evenly. Where it is not `known`, the nearest known day stands in. `opening` is what
    had been used on the first morning. `visits` are the real ones, with the timeline's days.
    A site is `replayed` if it had a visit before the start, and half its usage is known since.
    `notice` is the days needed to send a truck, which keeps the holidays of `country`.
    """

    timeline: Timeline
    fleet: Fleet
    visits: Visits
    usage: np.ndarray
    known: np.ndarray
    opening: np.ndarray
    replayed: np.ndarray
    metered: np.ndarray
    notice: np.ndarray
    country: str

    @classmethod
    def of(cls, data: FleetData, timeline: Timeline) -> Self:
        fleet, real = data.fleet, data.fleet.visits
        visits = Visits(
            real.site, real.day + timeline.days, real.moved, real.used_after, real.usage
        )
        earlier = visits[visits.day < 0]
        last_day, left = np.zeros(len(fleet), np.int64), np.zeros(len(fleet))
        last_day[earlier.site], left[earlier.site] = earlier.day, earlier.used_after
        past = -int(last_day.min(initial=0))
        usage = daily_usage(data, past + timeline.days)
        filled = pd.DataFrame(usage).ffill(axis=1).bfill(axis=1).fillna(0.0).to_numpy()
        since = np.arange(-past, 0) >= last_day[:, None]
        opening = np.minimum(left + (filled[:, :past] * since).sum(axis=1), fleet.capacity)
        known = ~np.isnan(usage[:, past:])
        replayed = (last_day < 0) & (known.mean(axis=1) >= 0.5) & (fleet.closing_day >= 0)
        replayed &= fleet.mode == "auto"
        chosen = data.settings.tanks
        notice = np.ceil(fleet.own_or("lead_time_days", chosen.lead_time_days))
        usage, country = filled[:, past:], chosen.country or ""
        return cls(
            timeline,
            fleet,
            visits,
            usage,
            known,
            opening,
            replayed,
            data.metered,
            notice,
            country,
        )

    def truck_day(self, due: np.ndarray, today: int) -> np.ndarray:
        """The last day up to `due` on which a truck can come, or else the first after notice."""
        weekdays, dates = self.fleet.sites["visit_days"], self.timeline.dates
        wanted = np.clip(
            np.nan_to_num(np.floor(due), nan=np.inf), today, 2 * self.timeline.days + 60
        )
        earliest = next_working_day(dates(today + self.notice), weekdays, self.country)
        latest = previous_working_day(dates(wanted), weekdays, self.country)
        return days_after(np.maximum(earliest, latest), self.timeline.start)


class Booking(NamedTuple):
    """Each site's next visit, and the days to the one after should no review come between."""

    day: np.ndarray
    interval: np.ndarray


class Tanks:
    """One dispatcher's tanks: `moved[site, day]` is NaN with no visit, `used` is the evening's."""

    def __init__(self, consumption: Consumption) -> None:
        self.consumption = consumption
        self.moved, self.used = np.full((2, *consumption.usage.shape), np.nan)
        self.booked, self.interval = np.full((2, len(consumption.fleet)), np.nan)

    def used_on(self, day: int) -> np.ndarray:
        """What has been used by the morning of `day`."""
        return self.used[:, day - 1] if day else self.consumption.opening

    def book(self, today: int, booking: Booking) -> None:
        """A visit that falls within the notice for a truck can no longer be moved."""
        fixed = (self.booked >= today) & (self.booked < today + self.consumption.notice)
        self.booked, self.interval = np.where(fixed, self.booked, booking.day), booking.interval

    def run(self, first: int, until: int) -> None:
        """Visit on the booked day, or on the morning after the limit was reached if sooner."""
        truth, fleet = self.consumption, self.consumption.fleet
        for day in range(first, until):
            used, is_open = self.used_on(day), day - truth.timeline.days < fleet.closing_day
            visited = truth.replayed & is_open & ((self.booked == day) | (used >= fleet.usable))
            self.moved[visited, day] = np.maximum(used - fleet.headroom, 0.0)[visited]
            used = np.where(visited, np.minimum(used, fleet.headroom), used) + truth.usage[:, day]
            self.used[:, day] = np.minimum(used, fleet.capacity)
            self.booked[visited] = np.nan
            if (again := visited & (day + self.interval < until + 7)).any():
                due = day + np.maximum(self.interval, 1.0)
                self.booked[again] = np.maximum(truth.truck_day(due, day), day + 1)[again]

    def records(self, valid: Frames, timezone: str) -> Frames:
        """The tables with this dispatcher's tickets and levels in place of the company's.

        A sensor speaks when it really did. Sites that are not replayed keep their real records.
        """
        truth, visits, readings = self.consumption, valid["visits"], valid["readings"]
        fleet, timeline = truth.fleet, truth.timeline
        site, day = np.nonzero(~np.isnan(self.moved))
        tickets = {"site_id": fleet.site_id[site], "date": timeline.dates(day)}
        made = pd.DataFrame({**tickets, "quantity": self.moved[site, day]})
        real = timeline.before(visits["date"]) | ~visits["site_id"].isin(
            fleet.site_id[truth.replayed]
        )
        levels = self._levels(readings, timezone)
        return valid | {
            "visits": joined("visits", visits[real], [made]),
            "readings": readings.assign(level=levels)[~np.isnan(levels)],
        }

    def _levels(self, readings: pd.DataFrame, timezone: str) -> np.ndarray:
        """What each reading would have said; NaN on days that have not been run yet."""
        truth, fleet = self.consumption, self.consumption.fleet
        site = pd.Index(fleet.site_id).get_indexer(readings["site_id"])
        clock = readings["read_at"].dt.tz_convert(timezone).dt.tz_localize(None)
        time = ((clock - pd.Timestamp(truth.timeline.start)) / pd.Timedelta(days=1)).to_numpy()
        simulated = (site >= 0) & truth.replayed[site] & (time >= 0)
        site, (part, day) = site[simulated], np.modf(time[simulated])
        evening, usage = (each[site, day.astype(int)] for each in (self.used, truth.usage))
        used = np.maximum(evening - (1 - part) * usage, 0.0)
        levels = readings["level"].to_numpy(float, copy=True)
        offset, factor = reading_scale(readings[simulated], fleet.sites)
        quantity = np.where(fleet.collects[site], used, fleet.capacity[site] - used)
        levels[simulated] = (quantity - offset) / factor
        return levels
