"""The regressions of St-Aubin (2020, section 6.4.3), kept as plain arrays and text once fitted."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from threadpoolctl import threadpool_limits

from planning.inventory.policies.network import Batch, Network, train

Kind = Literal["lasso", "boosting", "network", "stacking"]

CHECKED_SHARE = 0.1
"""The last rows, which stop the boosting or teach the stack."""

HIDDEN_WIDTHS, STEPS, BATCH_ROWS, DECAY = (30, 15), 600, 256, 0.1
MOST_TREES, PATIENCE = 200, 10


@dataclass(frozen=True)
class Learner:
    """One regression, or all three with the trees that stack them."""

    lasso: np.ndarray | None = None
    trees: str | None = None
    network: Network | None = None
    stack: str | None = None

    @classmethod
    def fit(cls, kind: Kind, features: np.ndarray, labels: np.ndarray) -> Self:
        """`features` should be standardised, and the rows in random order."""
        if kind == "stacking":
            cut = round(len(labels) * (1 - CHECKED_SHARE))
            seen = features[:cut], labels[:cut]
            parts = _fit_lasso(*seen), _fit_trees(*seen), _fit_network(*seen)
            return cls(*parts, _fit_trees(cls(*parts)._each(features[cut:]), labels[cut:]))
        return cls(
            _fit_lasso(features, labels) if kind == "lasso" else None,
            _fit_trees(features, labels) if kind == "boosting" else None,
            _fit_network(features, labels) if kind == "network" else None,
        )

    def predict(self, features: np.ndarray) -> np.ndarray:
        each = self._each(features)
        return _predict_trees(self.stack, each) if self.stack else each[:, 0]

    def _each(self, features: np.ndarray) -> np.ndarray:
        columns = []
        if self.lasso is not None:
            columns.append(np.cumsum(_with_products(features) * self.lasso, axis=1)[:, -1])
        if self.trees:
            columns.append(_predict_trees(self.trees, features))
        if self.network:
            columns.append(self.network.predict(features)[:, 0])
        return np.column_stack(columns)


def _with_products(features: np.ndarray) -> np.ndarray:
    """1, each feature, and each square and product of two."""
    terms = np.column_stack([np.ones(len(features)), features])
    first, second = np.triu_indices(terms.shape[1])
    return terms[:, first] * terms[:, second]


def _fit_lasso(features: np.ndarray, labels: np.ndarray) -> np.ndarray:
    from sklearn.linear_model import LassoCV

    with threadpool_limits(1):
        fitted = LassoCV(alphas=20, cv=5, tol=1e-3).fit(_with_products(features)[:, 1:], labels)
    return np.r_[fitted.intercept_, fitted.coef_]


def _fit_trees(features: np.ndarray, labels: np.ndarray) -> str:
    import lightgbm

    cut = round(len(labels) * (1 - CHECKED_SHARE))
    taught = lightgbm.Dataset(features[:cut], labels[:cut])
    return lightgbm.train(
        {"num_threads": 1, "deterministic": True, "verbosity": -1, "early_stopping": PATIENCE},
        taught,
        MOST_TREES,
        valid_sets=[taught.create_valid(features[cut:], labels[cut:])],
    ).model_to_string()


def _predict_trees(trees: str, features: np.ndarray) -> np.ndarray:
    import lightgbm

    return lightgbm.Booster(model_str=trees).predict(features, num_threads=1)


def _fit_network(features: np.ndarray, labels: np.ndarray) -> Network:
    random = np.random.default_rng(0)
    inputs, wanted = features.astype(np.float32), labels.astype(np.float32)[:, None]

    def next_batch() -> Batch:
        rows = random.integers(len(inputs), size=BATCH_ROWS)
        return inputs[rows], lambda outputs: outputs - wanted[rows]

    blank = Network.blank((inputs.shape[1], *HIDDEN_WIDTHS, 1), random)
    return train(blank, next_batch, STEPS, DECAY)
