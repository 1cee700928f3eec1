"""Which row supplies which, and sums over the rows below one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse


@dataclass(frozen=True)
class Tree:
    """`parent[row]` is the row that supplies it, or −1 if it buys. No links form a circle.

    A hub is a row that supplies others. Its echelon is itself and every row below it.
    """

    parent: np.ndarray

    def __len__(self) -> int:
        return len(self.parent)

    @cached_property
    def is_hub(self) -> np.ndarray:
        return np.bincount(self.parent + 1, minlength=len(self) + 1)[1:] > 0

    @cached_property
    def hubs(self) -> np.ndarray:
        return np.flatnonzero(self.is_hub)

    @property
    def is_linked(self) -> np.ndarray:
        return self.is_hub | (self.parent >= 0)

    @cached_property
    def root(self) -> np.ndarray:
        """`[row]` the row that buys for it, which may be itself."""
        return self._ancestors.max(axis=0, initial=-1, where=self.parent[self._ancestors] < 0)

    @cached_property
    def depth(self) -> np.ndarray:
        """`[row]` the links between it and its root."""
        return (self._ancestors >= 0).sum(axis=0) - 1

    def hubs_upward(self) -> list[np.ndarray]:
        """The hubs in groups of one depth, the deepest first."""
        depth = self.depth[self.hubs]
        return [self.hubs[depth == each] for each in np.unique(depth)[::-1]]

    def over_children(self, values: np.ndarray) -> np.ndarray:
        """`values[row, ...]` summed over the rows that each row supplies directly."""
        return self._links @ values

    def over_echelon(self, values: np.ndarray) -> np.ndarray:
        """`values[row, ...]` summed over each row's echelon."""
        sums = passed = np.asarray(values, float)
        for _ in range(len(self._ancestors) - 1):
            passed = self.over_children(passed)
            sums = sums + passed
        return sums

    def above(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Every pair of a place in `rows` and a hub above that row. A row of −1 has none."""
        hubs = np.where(rows >= 0, self._ancestors[1:, rows], -1)
        step, place = np.nonzero(hubs >= 0)
        return place, hubs[step, place]

    @cached_property
    def _ancestors(self) -> np.ndarray:
        """`[k, row]` the row k links above it, or −1."""
        steps, parent = [np.arange(len(self))], np.append(self.parent, -1)
        while (parent[steps[-1]] >= 0).any():
            steps.append(parent[steps[-1]])
        return np.array(steps)

    @cached_property
    def _links(self) -> sparse.csr_array:
        child = np.flatnonzero(self.parent >= 0)
        links = np.ones(len(child)), (self.parent[child], child)
        return sparse.csr_array(links, shape=(len(self), len(self)))
