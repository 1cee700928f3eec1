"""What a site has used since its last visit, read from the sensors of similar sites."""

from dataclasses import replace

import numpy as np
import pandas as pd

from planning.tanks.borrowing import Borrowed
from planning.tanks.borrowing.loan import HELD_OUT
from planning.tanks.learning.tuning import KINDS
from planning.tanks.methods.tracked import NAME, Learned
from planning.tanks.outlook import Evidence, Outlook


def with_loan(evidence: Evidence, own: Outlook, loan: Borrowed) -> Outlook:
    """Up to this morning, usage is the borrowed one. From here on it is as in `own`."""
    count, history = len(evidence.fleet), loan.usage.shape[1]
    known = np.isin(np.arange(count), loan.site) & own.known & (own.since >= -history)
    so_far = np.zeros(count)
    since_visit = np.arange(-history, 0) >= own.since[loan.site, None]
    so_far[loan.site] = (loan.usage * since_visit).sum(axis=1)
    expected = own.usage(-own.since)
    correction = so_far / np.where(expected > 0, expected, np.inf) - 1

    def shift(days: np.ndarray) -> np.ndarray:
        return correction * own.usage(np.minimum(days, -own.since))

    return replace(
        own,
        known=known,
        basis=np.full(count, "borrowed"),
        method=np.full(count, f"borrowed_{loan.variant}"),
        usage=lambda days: own.usage(days) + shift(days),
        chance=lambda days, quantity: own.chance(days, quantity - shift(days)),
        scores=(),
    )


def contest(learned: Learned, loan: Borrowed) -> tuple[bool, pd.DataFrame]:
    """Whether the loan beats tracking on the borrowers' latest intervals, and the scores.

    Tracking already learns the shocks that metered sites share, so it is the rival to beat.
    """
    spans, error = learned.spans, np.abs(learned.spans.usage - learned.replayed.mean)
    tried = pd.DataFrame({"site": spans.site, "usage": spans.usage, "error": error})
    tried = tried[np.isin(spans.site, loan.site)]
    tried["error"] /= tried.groupby("site")["usage"].transform("mean")
    own = tried.groupby("site").tail(HELD_OUT)["error"].mean()
    wins = loan.helps and loan.scores[loan.variant] < own
    scores = pd.DataFrame(
        {
            "subject_id": KINDS[0],
            "candidate": [NAME, f"borrowed_{loan.variant}"],
            "measure": "level_error",
            "score": [own, loan.scores[loan.variant]],
            "chosen": [not wins, wins],
        }
    )
    return wins, scores
