"""Goods sent between locations in a replay."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from planning.distributions.tree import Tree
from planning.purchasing.network.links import link_rows
from planning.purchasing.rounding import FINEST_STEP, round_down
from planning.purchasing.rows import total
from planning.tables.frames import Frames


@dataclass(frozen=True)
class Links:
    """The `tree` of a replay's rows, and the transfers that the company really `shipped`."""

    tree: Tree
    shipped: pd.DataFrame

    @classmethod
    def of(cls, keys: pd.DataFrame, truth: Frames) -> Self:
        """One that was received with no day of shipping left on the day it came."""
        lines = truth["transfers"]
        lines = lines.assign(shipped_on=lines["shipped_on"].fillna(lines["received_on"]))
        return cls(link_rows(keys.astype("str"), truth)[0], lines.dropna(subset="shipped_on"))


def within_stock(quantity: np.ndarray, source: np.ndarray, there: np.ndarray) -> np.ndarray:
    """Each `quantity`, cut in proportion where its row `source` has less `there` than is asked."""
    asked = total(quantity, source, len(there))[source]
    share = np.clip(there[source] / asked, 0, 1)
    return round_down(quantity * share, np.where(quantity % 1 == 0, 1, FINEST_STEP))
