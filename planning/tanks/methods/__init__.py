"""The tank methods by name."""

from planning.errors import SettingsError, unknown_name
from planning.tanks.methods import rates
from planning.tanks.methods.auto import auto
from planning.tanks.methods.bootstraps import JITTER, RECENCY, Bootstrap
from planning.tanks.outlook import Evidence, Method, Outlook

_RATES = (
    rates.moving_average,
    rates.ses,
    rates.daily_moving_average,
    rates.daily_ses,
    rates.croston,
    rates.asact_moving_average,
    rates.asact_ses,
)
_BOOTSTRAPS = (
    Bootstrap("independent_bootstrap", paired=False),
    Bootstrap("paired_bootstrap"),
    Bootstrap("jittered_bootstrap", jitter=JITTER),
    Bootstrap("weighted_bootstrap", jitter=JITTER, recency=RECENCY),
)

METHODS: dict[str, Method] = {
    "auto": auto,
    **{rate.__name__: rates.two_step(rate.__name__, rate) for rate in _RATES},
    **{bootstrap.name: bootstrap for bootstrap in _BOOTSTRAPS},
}


def find_method(name: str) -> Method:
    """The method of that name, or a `SettingsError` that suggests one."""
    if name not in METHODS:
        raise SettingsError(unknown_name("tank method", name, METHODS))
    return METHODS[name]


def look_ahead(name: str, evidence: Evidence) -> Outlook:
    """The named method's outlook, and `auto`'s for the sites that it cannot serve."""
    outlook = find_method(name)(evidence)
    return outlook if outlook.known.all() else outlook.or_else(auto(evidence))
