"""Sales that are signed negative, as a stock ledger signs what leaves."""

from collections.abc import Iterable, Iterator

import pandas as pd

from planning.errors import InputError
from planning.tables.frames import conform
from planning.tables.records import ALERTS

MOST_RETURNS = 2 / 3
"""No business has a greater share of returns among its lines. One that undoes every sale has ½."""

FEWEST_LINES, FEWEST_LINES_A_MONTH = 5, 10
"""Fewer negative lines than this, in the table or in one month, may be returns after all."""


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


def sign_alerts(tally: pd.DataFrame) -> pd.DataFrame:
    """An alert if, in the `tally` of all shards, only some months have the wrong sign."""
    months = tally["date"].to_numpy().astype("datetime64[M]")
    counts = tally[["distinct", "negative"]].groupby(months).sum()
    returns = counts["negative"]
    wrong = counts[
        (returns >= FEWEST_LINES_A_MONTH) & (returns > MOST_RETURNS * counts["distinct"])
    ]
    if wrong.empty:
        return conform(ALERTS)
    first, last = (f"{month:%B %Y}" for month in wrong.index[[0, -1]])
    when = first if len(wrong) == 1 else f"{len(wrong)} months from {first} to {last}"
    message = (
        f"In {when}, most demand lines have the sign of a return. They were taken as returns. If "
        "they are sales exported with the wrong sign, negative for positive, the plan buys too "
        "little: have the export corrected."
    )
    return conform(ALERTS, pd.DataFrame([{"kind": "demand_sign", "message": message}]))
