import numpy as np

from planning.forecasting.monitoring import cusum, find_drift, monitor, periods_since_fall


def test_cusum_is_pages_recursion():
    errors = np.random.default_rng(0).normal(np.linspace(-1, 1, 300)[:, None], 1, (300, 40))
    errors[:, 30] = np.nan
    signal = cusum(errors)
    for row, direction, periods in zip(errors, *signal, strict=True):
        sums, ages = np.zeros(2), np.zeros(2)
        for error in row:
            if not np.isnan(error):
                sums = np.maximum(sums + np.array([error, -error]) - 0.5, 0)
            ages = (ages + 1) * (sums > 0)
        side = sums.argmax()
        assert (direction, periods) == ((1 - 2 * side, ages[side]) if sums[side] > 5 else (0, 0))
    assert set(signal.direction) == {-1, 0, 1}


def test_a_shift_signals_and_a_lump_or_noise_does_not():
    actual = np.random.default_rng(0).poisson(20, (3000, 60)).astype(float)
    actual[1000:2000, -2] = 500
    actual[2000:, -6:] += 15
    direction = monitor(actual, np.full_like(actual, 20)).direction.reshape(3, -1)
    assert np.abs(direction[0]).mean() < 0.02
    assert np.abs(direction[1]).mean() < 0.05
    assert direction[2].mean() > 0.98


def test_a_fall_in_intermittent_demand_is_signalled_for_a_while_and_noise_is_not():
    sold = np.random.default_rng(0).random((1000, 190)) < 0.3
    stopped = sold * (np.arange(190) < 104)

    def falls(values):
        values = 5.0 * values
        drift = find_drift(values, values[:, -1:], values[:, -1:], 52)
        return (drift.direction == -1) & ~drift.is_doubtful

    assert falls(sold).mean() < 0.01
    assert (np.any([falls(stopped[:, :end]) for end in range(112, 137, 4)], axis=0)).mean() > 0.85
    assert falls(stopped).mean() < 0.03


def test_the_fall_is_dated_at_the_last_demand():
    assert periods_since_fall(np.array([1.0, 0] * 30 + [0] * 19), 5.0) == 20
