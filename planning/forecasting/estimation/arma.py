"""The exact likelihood and forecasts of a stationary seasonal ARMA process with mean zero.

A polynomial is held as its coefficients from the constant, 1, upward. `orders` is p, q, P and Q.
The parameters are the partial autocorrelations of each of the four factors in turn: any values
within (−1, 1) give a process that is stationary and invertible (Jones, 1980).
"""

import numpy as np

from planning.kernels import kernel

AR, MA, SEASONAL_AR, SEASONAL_MA = range(4)
"""The places in `orders`."""

# The filter's gain has settled once its next correction is below this share of the variance.
SETTLED = 1e-7


@kernel
def polynomials(
    partials: np.ndarray, orders: np.ndarray, cycle: int
) -> tuple[np.ndarray, np.ndarray]:
    """The whole autoregressive polynomial, and the whole moving-average one."""
    ma = orders[AR]
    seasonal_ar = ma + orders[MA]
    seasonal_ma = seasonal_ar + orders[SEASONAL_AR]
    return (
        _product(partials[:ma], partials[seasonal_ar:seasonal_ma], cycle),
        _product(partials[ma:seasonal_ar], partials[seasonal_ma:], cycle),
    )


@kernel
def roots_beyond(polynomial: np.ndarray, radius: float) -> bool:
    """Whether every root lies further than `radius` from zero."""
    stretched = np.empty(len(polynomial))
    for j in range(len(polynomial)):
        stretched[j] = polynomial[j] * radius**j
    _step_down(stretched)
    beyond = True
    for j in range(1, len(stretched)):
        beyond &= abs(stretched[j]) < 1
    return beyond


@kernel
def filter_series(series: np.ndarray, ar: np.ndarray, ma: np.ndarray, ahead: np.ndarray) -> float:
    """−2 log likelihood, less a constant. The forecasts are left in `ahead`.

    This is the Kalman filter whose state is the next few forecasts. Its gain is updated by the
    Chandrasekhar recursions (Morf, Sidhu and Kailath, 1974), which need vectors and no matrices.
    """
    size = max(len(ar), len(ma), 2) - 1
    covariances = _autocovariances(ar, ma, size)
    variance, gain = covariances[0], covariances[1:]
    change, state = np.zeros(size + 1), np.zeros(size + 1)
    for j in range(size):
        change[j] = gain[j]
    squares, log_variances, log_variance, settled = 0.0, 0.0, np.log(variance), False
    for value in series:
        error = value - state[0]
        scaled_error = error / variance
        squares, log_variances = squares + error * scaled_error, log_variances + log_variance
        state[size] = _continued(state, size, ar)
        for j in range(size):
            state[j] = state[j + 1] + gain[j] * scaled_error
        if not settled:
            partial, largest = change[0] / variance, 0.0
            change[size] = _continued(change, size, ar)
            for j in range(size):
                moved = change[j + 1]
                change[j], gain[j] = moved - partial * gain[j], gain[j] - partial * moved
                largest += change[j] ** 2
            variance *= 1 - partial**2
            log_variance, settled = np.log(variance), largest < SETTLED * variance**2
    for step in range(len(ahead)):
        ahead[step] = state[step] if step < size else _continued(ahead, step, ar)
    return len(series) * np.log(squares) + log_variances


@kernel
def _continued(values: np.ndarray, t: int, ar: np.ndarray) -> float:
    """The value at `t` that the autoregression makes of those before it."""
    total = 0.0
    for lag in range(1, len(ar)):
        total -= ar[lag] * values[t - lag]
    return total


@kernel
def _autocovariances(ar: np.ndarray, ma: np.ndarray, lags: int) -> np.ndarray:
    """At 0 to `lags`, for shocks of variance 1: the autoregression's, passed through the MA."""
    p, q = len(ar) - 1, len(ma) - 1
    partials, factor, pure = np.empty(p + 1), np.zeros(p + 1), np.empty(lags + q + 1)
    for j in range(p + 1):
        partials[j] = ar[j]
    _step_down(partials)
    pure[0] = 1.0
    for order in range(1, p + 1):
        pure[0] /= 1 - partials[order] ** 2
    for lag in range(1, len(pure)):
        if lag <= p:
            _step_up(factor, lag, partials[lag])
        pure[lag] = _continued(pure, lag, factor[: lag + 1])
    covariances = np.zeros(lags + 1)
    for gap in range(-q, q + 1):
        overlap = 0.0
        for j in range(q + 1 - abs(gap)):
            overlap += ma[j] * ma[j + abs(gap)]
        for lag in range(lags + 1 if overlap else 0):
            covariances[lag] += overlap * pure[abs(lag + gap)]
    return covariances


@kernel
def _product(plain: np.ndarray, seasonal: np.ndarray, cycle: int) -> np.ndarray:
    """The product of a factor in B and one in B^cycle, each given by its partials."""
    first, second = _factor(plain), _factor(seasonal)
    product = np.zeros(len(plain) + cycle * len(seasonal) + 1)
    for i in range(len(first)):
        for j in range(len(second)):
            product[i + cycle * j] += first[i] * second[j]
    return product


@kernel
def _factor(partials: np.ndarray) -> np.ndarray:
    factor = np.empty(len(partials) + 1)
    factor[0] = 1.0
    for order in range(1, len(factor)):
        _step_up(factor, order, partials[order - 1])
    return factor


@kernel
def _step_up(factor: np.ndarray, order: int, partial: float) -> None:
    """Raise a polynomial to `order`: one step of the Levinson–Durbin recursion."""
    for j in range(1, order // 2 + 1):
        low, high = factor[j], factor[order - j]
        factor[j], factor[order - j] = low + partial * high, high + partial * low
    factor[order] = partial


@kernel
def _step_down(polynomial: np.ndarray) -> None:
    """Undo every `_step_up`, so that each coefficient becomes the partial of its order."""
    for order in range(len(polynomial) - 1, 1, -1):
        partial = polynomial[order]
        scale = 1 / (1 - partial**2)
        for j in range(1, order // 2 + 1):
            low, high = polynomial[j], polynomial[order - j]
            polynomial[j] = (low - partial * high) * scale
            polynomial[order - j] = (high - partial * low) * scale
