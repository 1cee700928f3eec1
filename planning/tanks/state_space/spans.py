"""Stretches of days whose usage is known: between two visits, or a sensor's weeks."""

from dataclasses import dataclass

import numpy as np

from planning.tanks.data import FleetData

WEEK = 7
PAST_DAYS = 208 * WEEK
"""Four years show the seasons; what is older says little about today's customers."""


@dataclass(frozen=True)
class Spans:
    """`usage` from the morning `start` to the morning `end`, as a share of capacity.

    `planned` is the morning on which a weekly plan would have forecast the span: a whole number of
    weeks ago. `metered` spans come from a sensor.
    """

    site: np.ndarray
    start: np.ndarray
    end: np.ndarray
    planned: np.ndarray
    usage: np.ndarray
    metered: np.ndarray

    def __len__(self) -> int:
        return len(self.site)

    def __getitem__(self, rows: np.ndarray) -> "Spans":
        return Spans(*(column[rows] for column in vars(self).values()))

    def __add__(self, other: "Spans") -> "Spans":
        return Spans(
            *map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True))
        )

    @property
    def days(self) -> np.ndarray:
        return self.end - self.start


def known_spans(data: FleetData) -> Spans:
    """Every site's spans in the order in which they became known. None overlaps another."""
    site, daily = sensor_days(data)
    weeks, visits = _weeks(site, daily), _between_visits(data)
    covered = np.zeros((len(data.fleet), PAST_DAYS // WEEK + 1), np.int16)
    covered[weeks.site, (weeks.planned + PAST_DAYS) // WEEK + 1] = 1
    covered = covered.cumsum(axis=1, dtype=np.int16)
    first, last = (visits.start + PAST_DAYS) // WEEK, (visits.end - 1 + PAST_DAYS) // WEEK
    spans = weeks + visits[covered[visits.site, last + 1] == covered[visits.site, first]]
    return spans[np.lexsort((spans.start, spans.site, spans.planned))]


def sensor_days(data: FleetData) -> tuple[np.ndarray, np.ndarray]:
    """The sites that learn from a sensor, and their usage as [site, week, day] up to yesterday.

    What a failed sensor once showed still counts. Occasional readings count only at a site whose
    tickets give no rate.
    """
    sensors = data.sensors
    rows = sensors.regular | (data.fleet.visit_count[sensors.site] < 2)
    site = sensors.site[rows]
    daily = sensors.usage[rows, -PAST_DAYS:] / data.fleet.capacity[site, None]
    daily = np.pad(daily, ((0, 0), (-daily.shape[1] % WEEK, 0)), constant_values=np.nan)
    return site, daily.reshape(len(site), daily.shape[1] // WEEK, WEEK)


def _weeks(site: np.ndarray, daily: np.ndarray) -> Spans:
    """Each week from its first known day to its last. Days missing between count as average."""
    known = np.isfinite(daily)
    count = known.sum(axis=2)
    row, week = np.nonzero(count)
    planned = (week - daily.shape[1]) * WEEK
    start = planned + known.argmax(axis=2)[row, week]
    end = planned + WEEK - known[:, :, ::-1].argmax(axis=2)[row, week]
    usage = np.nansum(daily, axis=2)[row, week] / count[row, week] * (end - start)
    return Spans(site[row], start, end, planned, usage, np.ones(len(row), bool))


def _between_visits(data: FleetData) -> Spans:
    visits = data.fleet.visits
    start, planned = visits.day - visits.days, visits.day // WEEK * WEEK
    usage = visits.usage / data.fleet.capacity[visits.site]
    spans = Spans(visits.site, start, visits.day, planned, usage, np.zeros(len(usage), bool))
    return spans[np.isfinite(usage) & (start >= -PAST_DAYS)]
