"""Past visit dates and risks against the tickets that followed. Days count from tonight."""

from datetime import date

import numpy as np
import pandas as pd

from planning.purchasing.rows import ABSENT, days_after, locate, pick
from planning.scorecard.ledger import Ledger
from planning.scorecard.measures import weekly
from planning.tables.frames import Frames
from planning.tanks.fleet import build_fleet

WEEK_DAYS = 7
GRACE_DAYS = 2
"""A visit this long after its date still counts as made."""
AT_THE_LIMIT = 0.995
"""A ticket for this share of the usable volume found the tank at its limit: meters round."""


def score_visits(advice: pd.DataFrame, tables: Frames, as_of: date) -> list[pd.DataFrame]:
    """Each measure's weekly figures, from past `visit_recommendations` and the clean `tables`."""
    fleet = build_fleet(tables, as_of)
    advice = advice[locate(advice, fleet.sites, ["site_id"]) != ABSENT]
    advice = advice.assign(subject_id=advice["site_id"])
    site = locate(advice, fleet.sites, ["site_id"])
    planned, due = (days_after(advice[name], as_of) for name in ("as_of", "visit_on"))
    visits, week_end = fleet.visits, planned + WEEK_DAYS
    tickets = Ledger(visits.site, visits.day, np.ones(len(visits.day)))
    limit = AT_THE_LIMIT * fleet.usable[visits.site]
    found = visits.used_after + visits.moved

    span, ticket, _ = tickets.entries(site, planned, week_end)
    in_time = np.where(np.isnan(found), np.nan, found < limit)[ticket]
    target = advice["target"].to_numpy()
    target = np.where(np.isnan(own := fleet.own_or("service_level", np.nan)[site]), target, own)
    service = weekly("service", advice.iloc[span], target[span], in_time, week_end[span] <= 0)

    # The next ticket tells the usage since the one before, and so the day of the limit.
    span, ticket, count = tickets.entries(site, planned, np.zeros(len(site)))
    following = np.full(len(site), ABSENT)
    following[span[count == 1]] = ticket[count == 1]
    with np.errstate(divide="ignore", invalid="ignore"):
        limit_day = visits.day + (limit - found) * visits.days / visits.usage
    limit_day = pick(limit_day, following)
    is_soon = (due < week_end) & (week_end <= 0)
    ran_out = np.where(np.isnan(limit_day), np.nan, limit_day < due)
    risk = weekly("run_out_risk", advice, advice["risk"], ran_out, is_soon)

    stops = Ledger(fleet.stops.site, fleet.stops.day, np.ones(len(fleet.stops.day)))
    end = np.nan_to_num(due) + GRACE_DAYS + 1
    is_made = stops.total(site, planned, end) > 0
    return [service, risk, weekly("advice_followed", advice, np.nan, is_made, is_soon & (end <= 0))]
