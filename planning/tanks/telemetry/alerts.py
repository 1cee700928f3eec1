"""What a dispatcher should know about a sensor."""

from datetime import date, timedelta
from math import floor

import numpy as np

from planning.tanks.telemetry.trace import Trace
from planning.text.phrases import roughly

SILENT_DAYS = 4
"""A sensor is silent after this many days and three missed readings: a weekend's outage passes."""
UNREADABLE_DAYS = 7
"""A sensor that reports is given up after this many days with nothing to believe."""
NOTICE_DAYS = 14
"""How long a disagreement between the sensor and the tickets stays in the alerts."""
FALLBACK = "The plan goes on from the last reading it believes, or from a later ticket."

Notice = tuple[str, str]
"""An alert's kind and message."""


def fault(trace: Trace, as_of: date) -> Notice | None:
    """Why the sensor cannot be trusted this morning, if it cannot."""
    last_heard = trace.heard[-1]
    if trace.regular and -last_heard > max(SILENT_DAYS, trace.profile.silence):
        since = _date(as_of, last_heard)
        return "sensor_silent", f"Its sensor has sent no usable reading since {since}. {FALLBACK}"
    since = _date(as_of, trace.time[-1])
    if trace.stuck[-1]:
        return "sensor_stuck", (
            f"It is in use, but its sensor has stayed at one value since {since}. {FALLBACK}"
        )
    if last_heard - trace.time[-1] > max(UNREADABLE_DAYS, trace.profile.silence):
        return "sensor_erratic", f"Its sensor has sent only false echoes since {since}. {FALLBACK}"
    return None


def remarks(trace: Trace, capacity: float, as_of: date) -> list[Notice]:
    """What is odd about a sensor that is trusted all the same."""
    return (
        _echoing(trace)
        + _sudden_drop(trace, capacity, as_of)
        + _disagreements(trace, capacity, as_of)
    )


def _echoing(trace: Trace) -> list[Notice]:
    """A sensor that still gives a level, though most of its recent readings are false."""
    recent = (trace.believed | trace.stuck)[trace.heard >= -NOTICE_DAYS]
    false = len(recent) - recent.sum()
    if false <= max(len(recent) / 2, 2):
        return []
    message = (
        f"{false} of its sensor's last {len(recent)} readings are false echoes. The plan uses the "
        "others; check the mounting."
    )
    return [("sensor_echoing", message)]


def _sudden_drop(trace: Trace, capacity: float, as_of: date) -> list[Notice]:
    if (drop := trace.drop) is None:
        return []
    doubt = "" if drop.confirmed else " No later reading confirms it yet."
    message = (
        f"Its level moved {roughly(drop.size * capacity)} toward the limit at once on "
        f"{_date(as_of, drop.time)}, far more than ever before.{doubt} The plan believes it. "
        "Look for a leak, a theft or a faulty gauge."
    )
    return [("sudden_change", message)]


def _disagreements(trace: Trace, capacity: float, as_of: date) -> list[Notice]:
    """Recent tickets that the sensor did not see, and refills that have no ticket.

    A site that has never had a ticket is not expected to have one now.
    """
    tickets, refills = trace.tickets, trace.refills
    if not len(tickets.day) or not trace.regular:
        return []
    unseen = np.flatnonzero(refills.unseen & (tickets.day >= -NOTICE_DAYS))
    unticketed = np.flatnonzero(
        (refills.moved > 0) & ~refills.ticketed & (refills.time >= -NOTICE_DAYS)
    )
    notices = []
    for i in unseen:
        day, quantity = _date(as_of, tickets.day[i]), roughly(tickets.moved[i] * capacity)
        message = f"The ticket of {day} for {quantity} does not show in the readings."
        notices.append(("ticket_not_seen", f"{message} The plan follows the sensor."))
    for i in unticketed:
        day, quantity = _date(as_of, refills.time[i]), roughly(refills.moved[i] * capacity)
        message = f"The sensor shows about {quantity} moved on {day}, with no ticket."
        notices.append(("visit_without_ticket", f"{message} The plan counts it as a visit."))
    return notices


def leak(rate: float) -> Notice:
    return "likely_leak", (
        f"It has lost {rate:.0%} of its capacity a day for three days, over twice its busiest "
        "days before. Look for a leak or a theft."
    )


def _date(as_of: date, time: float) -> date:
    return as_of + timedelta(days=floor(time))
