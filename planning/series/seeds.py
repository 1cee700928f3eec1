"""Numbers derived from ids, so that draws and samples do not depend on row order or shards."""

from collections.abc import Iterable

import numpy as np
import pandas as pd


def seeds(ids: Iterable[str]) -> np.ndarray:
    """One well-mixed uint64 per id, the same in every process and on every machine."""
    return pd.util.hash_array(np.asarray(ids, dtype=object), categorize=False)


def sample(ids: Iterable[str], size: int) -> np.ndarray:
    """The positions, in order, of at most `size` ids: those with the lowest seeds."""
    return np.sort(np.argsort(seeds(ids), kind="stable")[:size])
