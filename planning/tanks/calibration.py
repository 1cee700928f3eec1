"""How often each margin would have ended in an emergency, had the fleet's past been planned so.

A margin is counted in spreads: a site is due when its expected usage plus so many spreads reaches
its limit. The replays count whole days and whole cycles, as achieved service does.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from planning.series.seeds import sample
from planning.tanks.data import FleetData
from planning.tanks.simulation import simulate
from planning.tanks.state_space.forecasts import Forecasts
from planning.tanks.state_space.seasonality import SeasonalIndex
from planning.tanks.state_space.spans import PAST_DAYS, WEEK, Spans, sensor_days

MARGINS = np.r_[np.arange(0, 3, 0.25), 3, 3.5, 4, 5, 6, 8, 11, 15]
"""The safety factors that are replayed, in spreads."""
ROOMS = (0.1, 0.25, 0.5, 1.0)
"""The shares of capacity left before the limit from which a sensor's dates are replayed."""


@dataclass(frozen=True)
class CalibrationParameters:
    """The prior, and which past cycles count."""

    degrees_of_freedom: int = 4
    """Before any replay, errors follow Student's t with a mean absolute value of one spread."""
    prior_cycles: int = 20
    """That prior's pseudo-count at first. It falls as real cycles come."""
    emergencies_remembered: int = 6
    """Cycles fade with a half-life that holds this many emergencies at the promised service."""
    shortest_half_life: tuple[tuple[float, int], ...] = ((0.9, 21), (0.95, 60), (0.99, 300))
    """Days, by service level. However large a fleet, its sites share their rare bad weeks."""
    least_weight: float = 0.01
    """A cycle that weighs less than this beside the latest is not replayed."""
    sensors: int = 300
    """The most metered sites that are replayed."""
    weeks: int = 104
    """How far back they are replayed."""
    second_load: float = 0.5
    """A replayed site gets two visits in one week only if the second moves this share of a load."""
    censored_factor: float = 3.0
    """On a day that ended with the tank dry or full, usage is replayed at this multiple of the
    seen."""


CALIBRATION = CalibrationParameters()


@dataclass(frozen=True)
class Calibration:
    """The share of cycles that end in an emergency at each of `MARGINS`."""

    risks: np.ndarray

    @classmethod
    def of(cls, emergencies: np.ndarray, cycles: np.ndarray | float) -> "Calibration":
        prior = CALIBRATION.prior_cycles**2 / (CALIBRATION.prior_cycles + cycles)
        risks = (emergencies + prior * _prior_risk(MARGINS)) / (cycles + prior)
        return cls(np.minimum.accumulate(np.minimum(risks, 0.499)))

    def risk(self, margin: np.ndarray) -> np.ndarray:
        """Beyond the replayed margins the assumed law serves: without one, the odds are even."""
        replayed = np.exp(np.interp(margin, MARGINS, np.log(self.risks)))
        prior = _prior_risk(margin)
        beyond = np.minimum(prior / _prior_risk(MARGINS[-1:]), 1)
        return np.where(margin > 0, replayed * beyond, prior)

    def margin(self, risk: np.ndarray) -> np.ndarray:
        """The inverse of `risk`, within the replayed margins."""
        return np.interp(-np.log(risk), -np.log(self.risks), MARGINS)


def replay_visits(
    data: FleetData, spans: Spans, forecasts: Forecasts, index: SeasonalIndex
) -> Calibration:
    """Start a cycle at each past visit, and ask the later tickets if it would have ended in time.

    Where the plan was followed, the answer at its own margin is what really happened.
    """
    rows = np.flatnonzero(~data.metered[spans.site])
    rows = rows[np.argsort(spans.site[rows], kind="stable")]
    spans, forecasts = spans[rows], forecasts[rows]
    made = np.isfinite(forecasts.mean) & ~spans.metered
    weights = made * _fading(-spans.end, made, data)
    cycles = np.flatnonzero(weights > CALIBRATION.least_weight * weights.max(initial=0))
    cumulative, forecasts, weights = (
        _CumulativeUsage.of(spans, index),
        forecasts[cycles],
        weights[cycles],
    )
    limit = (data.fleet.full_load / data.fleet.capacity)[spans.site[cycles]]
    days, emergencies = spans.days[cycles], []
    for margin in MARGINS:
        stretch = np.maximum(np.floor(forecasts.stretch_to(limit, margin) * days), 1) / days
        emergencies.append(
            (weights * cumulative.exceedance(cycles, stretch, forecasts, limit)).sum()
        )
    return Calibration.of(np.array(emergencies), weights.sum())


@dataclass(frozen=True)
class _CumulativeUsage:
    """Running totals of the seasonal index (`time`) and of usage at each ticket, site by site.

    Span i lies between entries i and i + 1, and `last` is the entry of its site's last ticket.
    """

    time: np.ndarray
    used: np.ndarray
    last: np.ndarray

    @classmethod
    def of(cls, spans: Spans, index: SeasonalIndex) -> "_CumulativeUsage":
        elapsed = index.elapsed(spans.site, spans.start, spans.end)
        last = np.searchsorted(spans.site, spans.site, "right")
        return cls(np.r_[0, elapsed.cumsum()], np.r_[0, spans.usage.cumsum()], last)

    def exceedance(
        self, span: np.ndarray, stretch: np.ndarray, forecasts: Forecasts, limit: np.ndarray
    ) -> np.ndarray:
        """The chance that a span `stretch` times as long would have reached the limit.

        Usage is known at each ticket. Between two it is a Brownian bridge, and after the last one
        it is as forecast: taking either for certain would make the past look safer than it was.
        """
        length, last = self.time[span + 1] - self.time[span], self.last[span]
        end = self.time[span + 1] + (stretch - 1) * length
        seen = np.minimum(end, self.time[last])
        before = np.searchsorted(self.time, seen, "right") - 1
        after = np.minimum(before + 1, last)
        gone, left = seen - self.time[before], self.time[after] - seen
        bridge = forecasts.noise / length * gone * left / np.maximum(gone + left, 1e-9)
        unseen = (end - seen) / length
        goal = self.used[span] + limit - 1e-9
        room = goal - np.interp(seen, self.time, self.used) - unseen * forecasts.mean
        spread = np.sqrt(bridge + forecasts.spread(unseen) ** 2)
        return np.where(self.used[before] >= goal, 1.0, _prior_risk(room / (spread + 1e-12)))


@dataclass(frozen=True)
class SensorCalibration:
    """`revised` is the risk of a cycle whose date is set anew each week, which is the service.

    `fixed` is that of a date that is left as it is, for each of `ROOMS`, which is the stated risk.
    """

    revised: Calibration
    fixed: tuple[Calibration, ...]

    def risk(self, margin: np.ndarray, room: np.ndarray) -> np.ndarray:
        """[site] the risk of a fixed date, with `room` left as a share of capacity."""
        place = np.interp(room, ROOMS, np.arange(len(ROOMS)))
        shares = (np.maximum(1 - np.abs(place - at), 0) for at in range(len(ROOMS)))
        return np.sum(
            [share * each.risk(margin) for share, each in zip(shares, self.fixed, strict=True)],
            axis=0,
        )


def replay_sensors(
    data: FleetData, spans: Spans, forecasts: Forecasts, index: SeasonalIndex
) -> SensorCalibration:
    """Replay the metered tanks at each margin, from the forecasts of each past week."""
    fleet, (site, daily) = data.fleet, sensor_days(data)
    kept = np.flatnonzero(data.metered[site])
    kept = kept[sample(fleet.site_id[site[kept]], CALIBRATION.sensors)]
    site, daily = site[kept], daily[kept, -CALIBRATION.weeks :]
    count, weeks = daily.shape[:2]
    rows = spans.metered & (spans.planned >= -weeks * WEEK)
    rows &= np.isin(spans.site, site) & np.isfinite(forecasts.mean)
    if not rows.any():
        prior = Calibration.of(np.zeros(len(MARGINS)), 0.0)
        return SensorCalibration(prior, (prior,) * len(ROOMS))
    table, stretch = np.full((3, count, weeks), np.nan), WEEK / spans.days[rows]
    where = np.searchsorted(site, spans.site[rows]), spans.planned[rows] // WEEK
    table[:, *where] = [*vars(forecasts[rows]).values()] * stretch ** np.array([[1], [1], [2]])
    weekly = Forecasts(*table)
    uncensored = daily * np.where(_censored(data, site, weeks), CALIBRATION.censored_factor, 1)
    return SensorCalibration(
        _revised_dates(data, site, uncensored, weekly, index),
        tuple(_fixed_dates(data, site, uncensored, weekly, index, room) for room in ROOMS),
    )


def _revised_dates(
    data: FleetData, site: np.ndarray, daily: np.ndarray, weekly: Forecasts, index: SeasonalIndex
) -> Calibration:
    """Simulate the tanks, with dates that are set once a week. `daily` is [site, week, day]."""
    (count, weeks), weekly = daily.shape[:2], weekly[..., None]
    share = index.weekday[site, None] / WEEK
    spread = weekly.spread(share.cumsum(axis=2))
    limit = (data.fleet.full_load / data.fleet.capacity)[site, None]
    usage, expected, spread = (
        days.reshape(count, -1) / limit for days in (daily, weekly.mean * share, spread)
    )
    staggered = np.arange(count) / count
    second = CALIBRATION.second_load
    outcomes = (simulate(usage, expected, k * spread, WEEK, staggered, second) for k in MARGINS)
    counts = np.array([(o.emergency.sum(axis=0), o.visited.sum(axis=0)) for o in outcomes])
    weights = _fading(np.arange(weeks * WEEK, 0, -1), counts[0, 1], data)
    return Calibration.of(*(counts * weights).sum(axis=2).T)


def _fixed_dates(
    data: FleetData,
    site: np.ndarray,
    daily: np.ndarray,
    weekly: Forecasts,
    index: SeasonalIndex,
    room: float,
) -> Calibration:
    """Set a date in each past week for a tank with this much `room`, and see if it came too late.

    Time runs in the seasonal index, and only on days whose usage is known. A wait that has not
    ended counts for the share of it that has passed, unless it is already too long. Waits under a
    week are cut to whole days, as the dates that trucks go out on are.
    """
    weeks = daily.shape[1]
    pace = index.actual[index.region[site], PAST_DAYS - weeks * WEEK : PAST_DAYS].reshape(
        daily.shape
    )
    pace = pace * index.weekday[site, None]
    time = np.r_[0, (pace * np.isfinite(daily)).cumsum()]
    used = np.r_[0, np.nancumsum(daily)]
    row, week = np.nonzero(np.isfinite(weekly.mean))
    start, last = (row * weeks + week) * WEEK, (row + 1) * weeks * WEEK
    length, forecasts = pace.sum(axis=2)[row, week], weekly[row, week]
    share_of_cycle = np.minimum(forecasts.mean, 1)
    weights = _fading((weeks - week) * WEEK, share_of_cycle, data)
    late, tried = np.zeros((2, len(MARGINS)))
    for at, margin in enumerate(MARGINS):
        days = forecasts.stretch_to(np.array(room), margin) * WEEK
        wait = np.where(days < WEEK, np.maximum(np.floor(days), 1), days) / WEEK * length
        seen = np.minimum(wait, time[last] - time[start])
        over = np.interp(time[start] + seen, time, used) - used[start] >= room
        late[at], tried[at] = (
            (weights * over).sum(),
            (weights * np.maximum(over, seen / wait)).sum(),
        )
    # Waits that overlap are not independent trials: they count for the tankfuls that they span.
    independent = (weights * np.minimum(forecasts.mean / room, 1)).sum() / weights.sum()
    return Calibration.of(late * independent, tried * independent)


def _censored(data: FleetData, site: np.ndarray, weeks: int) -> np.ndarray:
    """[site, week, day] whether the next day's visit moved the whole capacity."""
    sensors, days = data.sensors, weeks * WEEK
    moved = sensors.moved[np.searchsorted(sensors.site, site), -days:]
    whole = moved[:, 1:] >= 0.995 * (data.fleet.capacity - data.fleet.headroom)[site, None]
    return np.pad(whole, ((0, 0), (days - moved.shape[1], 1))).reshape(len(site), weeks, WEEK)


def _fading(age: np.ndarray, cycles: np.ndarray, data: FleetData) -> np.ndarray:
    """Weights by age in days: recent cycles tell most, but a rare emergency needs many."""
    order = np.argsort(age, kind="stable")
    service = np.median(data.service_level)
    shortest = np.interp(service, *np.transpose(CALIBRATION.shortest_half_life))
    enough = age[order][
        cycles[order].cumsum() * (1 - service) >= CALIBRATION.emergencies_remembered
    ]
    half_life = max(enough[0], shortest) if len(enough) else np.inf
    return 0.5 ** (age / half_life)


def _prior_risk(margin: np.ndarray) -> np.ndarray:
    return stdtr(CALIBRATION.degrees_of_freedom, -margin)
