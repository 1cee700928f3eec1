"""The tank methods by name."""

from planning.errors import SettingsError, unknown_name
from planning.series.consumption import CONVERSIONS
from planning.tanks.data import FleetData
from planning.tanks.distribution import Method, UsageDistribution
from planning.tanks.level import with_partial_loads
from planning.tanks.methods import rates
from planning.tanks.methods.auto import auto, borrowing
from planning.tanks.methods.bootstraps import JITTER, RECENCY, Bootstrap
from planning.tanks.methods.conversions import converted
from planning.tanks.methods.sensor import sensor

RATES: dict[str, rates.Rate] = {
    "moving_average": rates.moving_average,
    "ses": rates.ses,
    "daily_moving_average": rates.daily_moving_average,
    "daily_ses": rates.daily_ses,
    "croston": rates.croston,
    "asact_moving_average": rates.asact_moving_average,
    "asact_ses": rates.asact_ses,
    **{
        f"converted_{name}": converted(CONVERSIONS[name])
        for name in ("moving_average", "exponential", "croston", "sba")
    },
}
_BOOTSTRAPS = (
    Bootstrap("independent_bootstrap", paired=False),
    Bootstrap("paired_bootstrap"),
    Bootstrap("jittered_bootstrap", jitter=JITTER),
    Bootstrap("weighted_bootstrap", jitter=JITTER, recency=RECENCY),
)

FROM_VISITS: dict[str, Method] = {
    "auto": auto,
    **{name: rates.two_step(name, rate) for name, rate in RATES.items()},
    **{bootstrap.name: bootstrap for bootstrap in _BOOTSTRAPS},
}
"""The methods that need no sensor."""

METHODS: dict[str, Method] = {
    **FROM_VISITS,
    "sensor": sensor,
    "borrowed": borrowing(None),
    "borrowed_clusters": borrowing("clusters_12"),
    "borrowed_nearest": borrowing("nearest_1"),
}


def find_method(name: str) -> Method:
    """The method of that name, or a `SettingsError` that suggests one."""
    if name not in METHODS:
        raise SettingsError(unknown_name("tank method", name, METHODS))
    return METHODS[name]


def forecast_usage(name: str, data: FleetData) -> UsageDistribution:
    """The named method's usage distribution, and `auto`'s for the sites that it cannot serve."""
    distribution = find_method(name)(data)
    if not distribution.known.all():
        distribution = distribution.or_else(auto(data))
    return with_partial_loads(data, distribution)
