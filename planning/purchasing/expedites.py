"""Which open lines to chase. Chasing comes before buying twice, as they count in the position."""

from datetime import date

import numpy as np
import pandas as pd

from planning.purchasing.open_lines import working_day
from planning.purchasing.order_book import GRACE_DAYS, days_unsent
from planning.purchasing.projection import LIKELY, DemandAhead
from planning.purchasing.rounding import exact, legible_step, round_up
from planning.purchasing.rows import dates_after, days_after, total
from planning.purchasing.supply import Supply

REMNANT = 0.1
"""What a short delivery left open is not chased if under this share of line and reorder point."""


def lines_to_chase(
    items: pd.DataFrame, supply: Supply, ahead: DemandAhead, as_of: date
) -> pd.DataFrame:
    """The open lines to chase, with what is `lacking` without each, and the day it is `needed_in`.

    A line `is_late` if it is overdue, is a draft that should have been sent, or comes after the
    cover. It is chased if the item is under its reorder point without it. Any other is chased if
    the shelf is likely to be empty for days before it comes. The earliest go first, and no more
    are chased than are needed.
    """
    lines = supply.awaited
    lines = lines[items["buying"].isin(["active", "no_offer"]).to_numpy()[lines["row"]]]
    row = lines["row"].to_numpy()
    is_sent = lines["status"] == "open"
    is_overdue = (is_sent & (lines["due_in"] < -GRACE_DAYS)) | (days_unsent(lines) > GRACE_DAYS)
    is_late = is_overdue | (lines["arrives_in"] > items["cover_days"].to_numpy()[row])

    late = lines["awaited"] * is_late
    in_time = exact(items["position"].to_numpy() - total(late, row, len(items)))[row]
    under = items["reorder_point"].to_numpy()[row] - in_time - (late.groupby(row).cumsum() - late)
    short = _short_before(lines, supply, ahead) * is_sent
    lines = lines.assign(
        is_late=is_late, in_time=in_time, lacking=exact(under.where(is_late, short))
    )
    is_remnant = is_overdue & (lines["awaited"] < REMNANT * lines["quantity"])
    is_remnant &= lines["awaited"] < REMNANT * items["reorder_point"].to_numpy()[row]
    lines = lines[(lines["lacking"] > 0) & ~is_remnant]

    item = items.iloc[lines["row"]]
    new_order_in = np.floor(item["lead_time_days"].to_numpy())
    needed_in = np.fmin(item["runs_out_in"].to_numpy(), new_order_in * (lines["due_in"] > 0))
    needed_in = np.where(lines["status"] == "draft", new_order_in, needed_in)
    needed_on = working_day(dates_after(as_of, needed_in), lines["country"])
    return lines.assign(needed_in=days_after(needed_on, as_of))


def _short_before(lines: pd.DataFrame, supply: Supply, ahead: DemandAhead) -> np.ndarray:
    """What is likely to be short some days before each line comes, if all earlier ones have."""
    row, awaited = lines["row"].to_numpy(), lines["awaited"]
    day = np.fmax(lines["expected_in"].to_numpy() - GRACE_DAYS, 0)
    pairs = pd.DataFrame({"row": row, "day": lines["expected_in"].to_numpy()}).reset_index()
    pairs = pairs.merge(supply.booked, on="row").query("due_in < day")
    level = supply.net_stock[row] + (awaited.groupby(row).cumsum() - awaited).to_numpy()
    level = level - total(pairs["quantity"], pairs["index"].to_numpy(), len(lines))
    theirs = ahead.take(row)
    shortage = theirs.shortage(day, level)
    shortage = round_up(shortage, np.where(theirs.demand.whole, 1, legible_step(shortage)))
    return shortage * ((day > 0) & (theirs.risk(day, level) >= LIKELY))
