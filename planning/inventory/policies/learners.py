"""The regressions of St-Aubin (2020, section 6.4.3), kept as plain arrays and text once fitted."""

import math
import warnings
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from threadpoolctl import threadpool_limits

Kind = Literal["lasso", "boosting", "network", "stacking"]

CHECKED_SHARE = 0.1
"""The last rows, which stop the boosting or teach the stack."""

HIDDEN_WIDTHS = (30, 15)
STEPS, BATCH_ROWS, LEARNING_RATE = 600, 256, 0.003
"""The network takes at least so many steps of Adam, in whole passes over the rows."""

MOST_TREES, PATIENCE = 200, 10
"""Boosting ends at so many trees, or once so many in a row have not helped."""


@dataclass(frozen=True)
class Perceptron:
    """A fitted `MLPRegressor`. Each layer is `[inputs + 1, outputs]`, with its biases last."""

    first: np.ndarray
    second: np.ndarray
    output: np.ndarray

    def predict(self, features: np.ndarray) -> np.ndarray:
        """One value for each row of `features[row, feature]`."""
        signal = features
        for hidden in (self.first, self.second):
            signal = np.maximum(_affine(signal, hidden), 0)
        return _affine(signal, self.output)[:, 0]


@dataclass(frozen=True)
class Learner:
    """One regression, or all three with the trees that stack them."""

    lasso: np.ndarray | None = None
    trees: str | None = None
    network: Perceptron | None = None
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
        """One value for each row of `features[row, feature]`, whatever the other rows."""
        each = self._each(features)
        return _predict_trees(self.stack, each) if self.stack else each[:, 0]

    def _each(self, features: np.ndarray) -> np.ndarray:
        columns = []
        if self.lasso is not None:
            columns.append(np.cumsum(_with_products(features) * self.lasso, axis=1)[:, -1])
        if self.trees:
            columns.append(_predict_trees(self.trees, features))
        if self.network:
            columns.append(self.network.predict(features))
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


def _fit_network(features: np.ndarray, labels: np.ndarray) -> Perceptron:
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPRegressor

    batch = min(BATCH_ROWS, len(labels))
    network = MLPRegressor(
        hidden_layer_sizes=HIDDEN_WIDTHS,
        batch_size=batch,
        learning_rate_init=LEARNING_RATE,
        max_iter=math.ceil(STEPS * batch / len(labels)),
        n_iter_no_change=STEPS,
        random_state=0,
    )
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # It is meant to stop by count.
        network.fit(features, labels)
    return Perceptron(*map(np.vstack, zip(network.coefs_, network.intercepts_, strict=True)))


def _affine(inputs: np.ndarray, layer: np.ndarray) -> np.ndarray:
    """Input by input, because a BLAS product may round a row by where it lies in the matrix."""
    outputs = np.tile(layer[-1], (len(inputs), 1))
    for column, weights in zip(inputs.T, layer[:-1], strict=True):
        outputs += column[:, None] * weights
    return outputs
