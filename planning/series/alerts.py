"""What buyers are told where the history was not taken as it stands."""

from datetime import date

import numpy as np
import pandas as pd

from planning.series.span import Span
from planning.settings.purchasing import Period
from planning.text.phrases import counted

RECENT_CLOSURE_DAYS = 28
"""A closure is announced for so long after its last day."""


def outlier_alerts(
    keys: pd.DataFrame, given: np.ndarray, cut: np.ndarray, edges: np.ndarray, period: Period
) -> pd.DataFrame:
    """One for each run of periods in which `given[row, period]` was `cut`."""
    steps = np.diff(given > cut, axis=1, prepend=False, append=False)
    row, t = (each.reshape(-1, 2) for each in np.nonzero(steps))
    messages = []
    for own, (first, end) in zip(row[:, 0], t, strict=True):
        when, each = (period, "It") if end - first == 1 else (counted(end - first, period), "Each")
        messages.append(
            f"Demand of {given[own, first:end].sum():,.8g} in the {when} from {edges[first]} is "
            f"far above any other. {each} counts as {cut[own, first]:,.8g}, the largest ordinary "
            f"{period}."
        )
    return keys.iloc[row[:, 0]].assign(kind="freak_demand", message=messages)


def sold_out_alerts(keys: pd.DataFrame, days: np.ndarray) -> pd.DataFrame:
    """One for each row that has been sold out for some `days`."""
    messages = [
        f"It has been out of stock for {counted(int(each), 'day')} and sold nothing. Its forecast "
        "rests on the time before; if it is no longer wanted, set discontinued_on."
        for each in days[days > 0]
    ]
    return keys[days > 0].assign(kind="sold_out", message=messages)


def span_alerts(span: Span, as_of: date, period: Period) -> pd.DataFrame:
    """Those that concern all items: monthly totals, and a closure lately."""
    today, alerts = np.datetime64(as_of, "D"), []
    if span.spreads_totals(today, period):
        first, last = span.monthly_totals[[0, -1]].astype("datetime64[M]")
        message = (
            f"From {first} to {last}, demand is dated on one day a month. Each line is read as its "
            "month's total and spread over that month. If they are single orders, give order_id."
        )
        alerts.append(("monthly_totals", message))
    if (span.closed >= -RECENT_CLOSURE_DAYS).any():
        spell = np.split(span.closed, np.flatnonzero(np.diff(span.closed) > 7) + 1)[-1]
        message = (
            f"Next to nothing was sold from {today + spell[0]} to {today + spell[-1]}. That is "
            "read as a closure or a gap in the data, and lowers no forecast."
        )
        alerts.append(("no_sales", message))
    return pd.DataFrame(alerts, columns=["kind", "message"])
