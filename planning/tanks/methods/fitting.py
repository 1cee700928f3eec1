"""Chooses a method's window, weight or jitter on the fleet's latest intervals.

As in the used-oil thesis (section 3.2), one value serves all sites. Each of a site's last intervals
is held out in turn, and forecast from those before it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.series.seeds import sample
from planning.tanks.fleet import Fleet
from planning.tanks.methods.intervals import Intervals


@dataclass(frozen=True)
class HoldOutParameters:
    """Which intervals are held out."""

    sites: int = 100
    """A larger fleet gives a sample."""
    intervals: int = 3
    """So many of each site's latest."""
    least_trials: int = 30
    """With fewer in all, the thesis's own value stands."""


HOLD_OUT = HoldOutParameters()


@dataclass(frozen=True)
class Trials:
    """[trial] the `days` and `usage` of an interval, and the `past` before it, in tankfuls."""

    past: Intervals
    days: np.ndarray
    usage: np.ndarray

    @classmethod
    def of(cls, fleet: Fleet, past: Intervals) -> "Trials":
        rows, most = sample(fleet.site_id, HOLD_OUT.sites), HOLD_OUT.intervals
        both = past.days[rows], past.usage[rows] / fleet.capacity[rows, None]
        padded, width = np.pad(both, ((0, 0), (0, 0), (most + 2, 0))), past.days.shape[1] + 2
        days, usage = np.concatenate(
            [padded[..., k + 1 : k + 1 + width] for k in range(most)], axis=1
        )
        able = days[:, -3] > 0
        days, usage = days[able], usage[able]
        return cls(Intervals(days[:, :-1], usage[:, :-1]), days[:, -1], usage[:, -1])

    def best(
        self,
        name: str,
        candidates: Sequence[float],
        measure: str,
        loss: Callable[[float], np.ndarray],
    ) -> tuple[float, tuple[pd.DataFrame, ...]]:
        """The candidate with the least mean loss, or else the first, and their `model_scores`."""
        if len(self.days) < HOLD_OUT.least_trials or len(candidates) == 1:
            return candidates[0], ()
        losses = np.round([loss(candidate).mean() for candidate in candidates], 8)
        scores = {
            "subject_id": "all sites",
            "candidate": [f"{name} {candidate:g}" for candidate in candidates],
            "measure": measure,
            "score": losses,
            "chosen": np.arange(len(losses)) == losses.argmin(),
        }
        return candidates[int(losses.argmin())], (pd.DataFrame(scores),)
