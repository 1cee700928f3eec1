"""The tank methods by name."""

from planning.errors import SettingsError, unknown_name
from planning.series import consumption
from planning.tanks.data import FleetData
from planning.tanks.distribution import Method, UsageDistribution
from planning.tanks.imputation.selection import TUNED_CLUSTERS
from planning.tanks.level import with_partial_loads
from planning.tanks.methods import rates
from planning.tanks.methods.auto import auto, borrowing
from planning.tanks.methods.bootstraps import BOOTSTRAP, Bootstrap
from planning.tanks.methods.conversions import CONVERSION, adida, converted, windowed
from planning.tanks.methods.rates import SMOOTHING, TwoStep
from planning.tanks.methods.sensor import sensor

_TWO_STEP = (
    TwoStep("moving_average", rates.moving_average, SMOOTHING.window_visits),
    TwoStep("ses", rates.ses, SMOOTHING.weight_per_visit),
    TwoStep("daily_moving_average", rates.daily_moving_average, SMOOTHING.window_days),
    TwoStep("daily_ses", rates.daily_ses, SMOOTHING.weight_per_day),
    TwoStep("croston", rates.croston, SMOOTHING.weight_per_visit),
    TwoStep("asact_moving_average", rates.asact_moving_average, SMOOTHING.window_days),
    TwoStep("asact_ses", rates.asact_ses, SMOOTHING.weight_per_day),
    TwoStep("adida", adida, CONVERSION.blocks, windowed=True),
    *(
        TwoStep(f"converted_{convert.__name__}", windowed(convert), CONVERSION.windows, True)
        for convert in (consumption.moving_average, consumption.exponential)
    ),
    *(
        TwoStep(f"converted_{convert.__name__}", converted(convert), SMOOTHING.weight_per_day)
        for convert in (consumption.croston, consumption.sba)
    ),
)
_BOOTSTRAPS = (
    Bootstrap("independent_bootstrap", paired=False),
    Bootstrap("paired_bootstrap"),
    Bootstrap("jittered_bootstrap", jitters=BOOTSTRAP.jitters),
    Bootstrap("weighted_bootstrap", jitters=BOOTSTRAP.jitters, recencies=BOOTSTRAP.recencies),
)

FROM_VISITS: dict[str, Method] = {
    "auto": auto,
    **{method.name: method for method in _TWO_STEP},
    **{bootstrap.name: bootstrap for bootstrap in _BOOTSTRAPS},
}
"""The methods that need no sensor."""

METHODS: dict[str, Method] = {
    **FROM_VISITS,
    "sensor": sensor,
    "borrowed": borrowing(None),
    "borrowed_clusters": borrowing(TUNED_CLUSTERS),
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
