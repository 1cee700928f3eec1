"""What a dispatcher should know about a site's visits. `telemetry.alerts` is about its sensor."""

from collections.abc import Callable
from datetime import timedelta

import numpy as np
import pandas as pd

from planning.tanks.data import FleetData
from planning.tanks.distribution import UsageDistribution
from planning.tanks.schedule import BOOKED, DORMANT, HOLD, PLANNED, Schedule
from planning.text.phrases import roughly

NOTABLE_SURGE = 4
"""Usage of so many times the forecast raises an alert."""
MISSED_DAYS = 30
"""How long a booking that was never followed by a ticket stays in the alerts."""


def visit_alerts(
    data: FleetData, distribution: UsageDistribution, plan: Schedule, short: np.ndarray
) -> pd.DataFrame:
    """The alerts of open sites. `short` marks those whose last ticket was too small."""
    fleet = data.fleet
    stopped, failed = fleet.latest(fleet.stops), fleet.latest(fleet.failed)
    missed = fleet.latest(fleet.booked[fleet.booked.day < 0])
    active = plan.state != DORMANT
    served = active & (plan.state != HOLD)
    least = fleet.own_or("min_drop", 0.0)
    gap = distribution.notes.get("disagreement", np.zeros(len(fleet))) * fleet.capacity
    surge = distribution.notes.get("surge", np.zeros(len(fleet)))
    leaking = data.sensors.alerts.query("kind == 'likely_leak'")["subject_id"]
    fuller = (gap > 0) == fleet.collects

    def on(day: float) -> str:
        return f"{fleet.as_of + timedelta(int(day))}"

    rules: dict[str, tuple[np.ndarray, Callable[[int], str]]] = {
        "past_limit": (
            active & (plan.limit <= 0),
            lambda i: (
                f"It probably reached its limit by {on(plan.limit[i])}: "
                f"{'visit it' if plan.state[i] in (PLANNED, BOOKED) else 'call the customer'}, "
                "enter a missing ticket, or close the site."
            ),
        ),
        "site_dormant": (
            ~active,
            lambda i: (
                f"Its level was last known on {on(distribution.since[i])}, so it is "
                "probably a lost customer, and gets no visit. Close it, or enter a ticket."
            ),
        ),
        "visit_failed": (
            served & np.isfinite(failed) & (failed >= stopped) & ~_served_that_day(data, failed),
            lambda i: (
                f"The visit of {on(failed[i])} moved nothing, so it is still to be made. "
                "If there was nothing to move, mark that ticket `empty`."
            ),
        ),
        "ticket_too_small": (
            active & short,
            lambda i: (
                f"The ticket of {on(stopped[i])} is far too small for a full visit, and "
                "counts as partial. If it was a full one, give its level_after."
            ),
        ),
        "reading_disagrees": (
            active & (gap != 0),
            lambda i: (
                f"Its last reading is {roughly(abs(gap[i]))} "
                f"{'above' if fuller[i] else 'below'} what its tickets suggest. The plan follows "
                f"the reading{'' if gap[i] > 0 else ', with a wider margin'}. Check it."
            ),
        ),
        "usage_jumped": (
            active & (surge >= NOTABLE_SURGE) & ~fleet.sites["site_id"].isin(leaking).to_numpy(),
            lambda i: (
                f"Its sensor shows about {roughly(plan.daily_usage[i])} a day of late, many "
                "times what was expected. The plan goes on at that rate."
            ),
        ),
        "booking_missed": (
            served & (missed >= -MISSED_DAYS) & (missed - 2 > np.maximum(stopped, failed)),
            lambda i: f"The visit booked for {on(missed[i])} has no ticket, and is not counted.",
        ),
        "booking_late": (
            served & (plan.booking >= plan.limit),
            lambda i: (
                f"The visit booked for {on(plan.booking[i])} comes too late for its limit, "
                f"expected by {on(plan.limit[i])}; the last safe day is {on(plan.due[i])}. "
                + (
                    "Bring it forward."
                    if plan.state[i] == BOOKED
                    else "The plan asks for one sooner."
                )
            ),
        ),
        "booked_on_hold": (
            (plan.state == HOLD) & np.isfinite(plan.booking),
            lambda i: f"It is on hold, but a visit is booked for {on(plan.booking[i])}.",
        ),
        "below_min_drop": (
            (plan.state == PLANNED) & (plan.quantity < least) & ~data.unseen,
            lambda i: (
                f"It is due before it can take its min_drop of {roughly(least[i])}. The plan "
                f"keeps the safe date, for about {roughly(plan.quantity[i])}."
            ),
        ),
    }
    rows = [
        (fleet.site_id[site], kind, message(site))
        for kind, (applies, message) in rules.items()
        for site in np.flatnonzero(applies & (fleet.closing_day > 0)).tolist()
    ]
    return pd.DataFrame(rows, columns=["subject_id", "kind", "message"])


def _served_that_day(data: FleetData, failed: np.ndarray) -> np.ndarray:
    """Whether a second try that day succeeded, or a sensor has seen a visit since."""
    stops, sensors = data.fleet.stops, data.sensors
    again = (stops.day == failed[stops.site]) & (stops.moved != 0)
    since = np.arange(-sensors.moved.shape[1], 0) >= failed[sensors.site, None]
    seen = data.by_site((sensors.moved * since).sum(axis=1) > 0)
    return seen | (np.bincount(stops.site[again], minlength=len(failed)) > 0)
