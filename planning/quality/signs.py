"""Sales that are signed negative, as a stock ledger signs what leaves."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pandas as pd

from planning.errors import InputError
from planning.quality.log import IssueLog
from planning.tables.frames import conform
from planning.tables.records import ALERTS

MOST_RETURNS = 2 / 3
"""No business has a greater share of returns among its lines. One that undoes every sale has ½."""

FEWEST_LINES, FEWEST_LINES_A_MONTH = 5, 10
"""Fewer negative lines than this, in the table or in one month, may be returns after all."""

ORDINARY_SHARE = 0.5
"""A month is of ordinary size from this share of the median month's lines on."""


def sales_positive(batches: Iterable[pd.DataFrame], sign: str) -> Iterator[pd.DataFrame]:
    """The batches of `demand`, in which sales have this `sign`, with sales made positive.

    After the last batch, raises `InputError` if most lines would then be returns.
    """
    sales = returns = 0
    for batch in batches:
        if sign == "negative":
            batch = batch.assign(quantity=0.0 - batch["quantity"])
        quantity = batch["quantity"].to_numpy()
        sales, returns = sales + int((quantity > 0).sum()), returns + int((quantity < 0).sum())
        yield batch
    if returns >= FEWEST_LINES and returns > MOST_RETURNS * (sales + returns):
        found = "positive" if sign == "negative" else "negative"
        raise InputError(
            f"Table demand has a {found} quantity on {returns:,} of its {sales + returns:,} lines, "
            f'which would make them all returns, since the setting input.demand_sign is "{sign}". '
            f'If your sales have a {found} sign, set input.demand_sign = "{found}".'
        )


def wrong_months(tally: pd.DataFrame) -> pd.Series:
    """The months that seem to have the wrong sign, in the `tally` of all shards, and if surely so.

    A quiet month may hold little but returns. One of ordinary size cannot.
    """
    months = tally["date"].to_numpy().astype("datetime64[M]")
    counts = tally[["distinct", "negative"]].groupby(months).sum()
    lines, returns = counts["distinct"], counts["negative"]
    is_wrong = (returns >= FEWEST_LINES_A_MONTH) & (returns > MOST_RETURNS * lines)
    return (returns >= ORDINARY_SHARE * lines.median())[is_wrong]


def with_months_turned(
    lines: pd.DataFrame, months: Sequence[pd.Timestamp], log: IssueLog
) -> pd.DataFrame:
    """The demand `lines`, with the sign of all those in the `months` turned."""
    if not len(months):
        return lines
    turned = np.isin(
        lines["date"].to_numpy().astype("datetime64[M]"), np.array(months, "datetime64[M]")
    )
    log.changed(
        "demand", lines, turned, "demand_sign", "Its month has the wrong sign, so it is turned."
    )
    return lines.assign(quantity=lines["quantity"].mask(turned, -lines["quantity"]))


def sign_alerts(months: pd.Series) -> pd.DataFrame:
    """An alert for those of the `wrong_months` that were turned, and one for the others."""
    messages = []
    for is_turned, wrong in months.groupby(months):
        first, last = (f"{month:%B %Y}" for month in wrong.index[[0, -1]])
        when = first if len(wrong) == 1 else f"{len(wrong)} months from {first} to {last}"
        done = (
            "They are too many to be returns, so their signs were turned"
            if is_turned
            else "They were taken as returns. If they are sales, the plan buys too little"
        )
        messages.append(
            f"In {when}, most demand lines have the sign of a return. {done}: have the export "
            "corrected."
        )
    return conform(ALERTS, pd.DataFrame({"kind": "demand_sign", "message": messages}))
