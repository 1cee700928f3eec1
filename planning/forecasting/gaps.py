"""How the forecasters' loops find what was observed."""

import numpy as np

from planning.kernels import kernel


@kernel
def observed(series: np.ndarray) -> np.ndarray:
    """A copy of the series with its gaps closed."""
    kept, count = np.empty(len(series)), 0
    for value in series:
        kept[count] = value
        count += not np.isnan(value)
    return kept[:count]


@kernel
def since_launch(series: np.ndarray) -> np.ndarray:
    """The series from its first observation on, gaps and all."""
    launch = 0
    while launch < len(series) and np.isnan(series[launch]):
        launch += 1
    return series[launch:]
