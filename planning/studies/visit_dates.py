"""Which method gives the fewest visits for its service.

The design is that of the used-oil thesis (section 4.3) and of Ducharme (2021, chapter 5): each
method dates the next visit from a past one, and the usage that followed shows how it would have
ended.
"""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from planning.forecasting.metrics import score
from planning.progress import Progress
from planning.series.seeds import sample
from planning.settings import Settings
from planning.sources.known import known_on
from planning.studies.finding import Chart, Finding
from planning.studies.intervals import saving
from planning.tables.frames import Frames
from planning.tanks.data import FleetData
from planning.tanks.distribution import LOOK_AHEAD_DAYS
from planning.tanks.methods import FROM_VISITS
from planning.tanks.past_usage import daily_usage, of_sites, without_sensors
from planning.tanks.schedule import LONGEST_WAIT_DAYS

QUESTION = "Which method gives the fewest visits for its service?"
MOST_SITES, SITES_A_MORNING, LEAST_CYCLES = 300, 60, 30
STEP_DAYS = 14
"""Dates are set this often, for some of the sites that were visited since the last time."""
TARGETS = (0.5, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.99, 0.999)
CHARTED = 4
DATE_ERRORS = ("absolute", "squared", "asymmetric")
STAND_INS = ("sme", "smae", "smse", "maape", "sapis")
"""Errors of daily usage that might rank methods as the scores of their dates do."""
STAND_IN_DAYS = 60
"""They are measured up to the day of the limit, or for this long."""


def run(tables: Frames, as_of: date, settings: Settings, progress: Progress) -> Finding:
    ids = tables["sites"]["site_id"].to_numpy(object)
    promised = settings.tanks.service_level
    targets = sorted({*TARGETS, promised})
    tables = of_sites(tables, ids[sample(ids, MOST_SITES)])
    cycles = _cycles(tables, as_of, settings, targets, progress) if len(ids) else None
    if cycles is None or (count := (cycles["method"] == "auto").sum()) < LEAST_CYCLES:
        return Finding(
            QUESTION,
            f"The data cannot say: it takes {LEAST_CYCLES} past visits that each had four before "
            "them at the same site, and some weeks of known usage after.",
        )
    by_site = {name: _by_site(rows, targets) for name, rows in cycles.groupby("method", sort=False)}
    curves = pd.concat([_curve(name, *sites, targets) for name, sites in by_site.items()])
    cost, costs = settings.tanks.visit_cost, []
    if cost:
        curves["transport_cost"] = curves["visits_a_year"] * cost * len(ids)
        costs = [
            Chart("Transport cost a year", "line", "leaders", "service", "transport_cost", "method")
        ]
    methods = _methods(cycles, by_site, curves, promised)
    leaders = {"auto", *methods["method"][:CHARTED]}
    charted = curves[curves["method"].isin(leaders) & curves["target"].between(0.8, 0.99)]
    answer, setting = _answer(methods, promised, settings.tanks.method)
    return Finding(
        QUESTION,
        f"{answer}\n\n{_as_it_was(cycles)}",
        setting,
        notes=[
            f"It replays {count:,} visits at {cycles['site_id'].nunique():,} of the {len(ids):,} "
            f"sites{f', from a sample of {MOST_SITES}' * (len(ids) > MOST_SITES)}. Sensors are "
            "hidden from the methods. Each date is set once, soon after a visit; the nightly plan "
            "also revises it as the weather and other sites' tickets come in.",
            "Usage is the sensor's where there is one. Elsewhere it is spread evenly between two "
            "tickets, which flatters every method. An unknown day counts as the site's average.",
            f"`service` is what a method achieves when asked for {promised:.0%}. `visits_a_year` "
            "is per site, with the target moved in hindsight until that is really achieved; it is "
            "blank if no target does. `saving` is against `auto`, with its 95% interval.",
            "The scores are of the day on which the limit is reached, in days: positive `bias` is "
            "late, and `asymmetric` counts an early day as half a late one. `reliability` is the "
            "share of forecasts that reach the limit within a year.",
            "`stand_ins` has the rank correlation, over the methods, of each score with errors of "
            "daily usage. Set `tanks.visit_cost` for the whole fleet's `transport_cost` a year.",
        ],
        tables={
            "methods": methods,
            "leaders": charted,
            "curves": curves,
            "stand_ins": _stand_ins(cycles, methods),
        },
        charts=[
            Chart(f"Visits a year at {promised:.0%}", "bar", "methods", "method", "visits_a_year"),
            Chart(f"Service when asked for {promised:.0%}", "dot", "methods", "method", "service"),
            Chart(
                "Visits against service", "line", "leaders", "service", "visits_a_year", "method"
            ),
            Chart("Error in the day of the limit", "bar", "methods", "method", "absolute"),
            *costs,
        ],
    )


def _cycles(
    tables: Frames, as_of: date, settings: Settings, targets: list[float], progress: Progress
) -> pd.DataFrame | None:
    """A row per visit and method: the days to the limit, each target's wait, and the real one."""
    data = FleetData.of(tables, as_of, settings)
    tickets = without_sensors(tables, data)
    visits = FleetData.of(tickets, as_of, settings).fleet.visits
    if not np.isfinite(visits.usage).any():
        return None
    history = -int(visits.day.min())
    latest = min(2 * int(np.quantile(visits.days[np.isfinite(visits.usage)], 0.75)), history // 4)
    mornings = range(min(latest + 364, history * 2 // 3), latest, -STEP_DAYS)
    past = mornings.start + STEP_DAYS
    totals = _usage_so_far(data, past)
    parts = []
    for ago in progress(mornings, "Dating past visits"):
        day = as_of - timedelta(ago)
        known = known_on(tickets, day, settings.timezone)
        then = FleetData.of(known, day, settings)
        visited = np.flatnonzero(
            (then.fleet.last_visit[0] >= -STEP_DAYS) & np.isfinite(totals[:, -1])
        )
        rows = visited[sample(then.fleet.site_id[visited] + str(day), SITES_A_MORNING)]
        if len(rows):
            few = FleetData.of(of_sites(known, then.fleet.site_id[rows]), day, settings)
            earlier, later = np.split(totals[rows], [past - ago - STEP_DAYS], axis=1)
            parts += _dated(then, few, rows, earlier, later, targets)
    if not parts:
        return None
    real = {
        "site_id": data.fleet.site_id[visits.site],
        "date": np.datetime64(as_of, "D") + visits.day - visits.days,
        "real": visits.days,
    }
    real_waits = pd.DataFrame(real)[np.isfinite(visits.usage)]
    return pd.concat(parts).merge(real_waits, "left", ["site_id", "date"])


def _usage_so_far(data: FleetData, past: int) -> np.ndarray:
    """[site, morning] from `past` days ago on, and beyond today at each site's average."""
    usage = pd.DataFrame(daily_usage(data, past).T).reindex(range(past + LOOK_AHEAD_DAYS))
    return np.pad(usage.fillna(usage.mean()).to_numpy().T.cumsum(axis=1), ((0, 0), (1, 0)))


def _dated(
    whole: FleetData,
    few: FleetData,
    rows: np.ndarray,
    earlier: np.ndarray,
    totals: np.ndarray,
    targets: list[float],
) -> list[pd.DataFrame]:
    """The `few` sites' next visits, where every method has the history to date them.

    They are these `rows` of the `whole` fleet, from which `auto` alone learns. Their `totals` begin
    `STEP_DAYS` ago, and follow the `earlier` ones.
    """
    fleet, (since, used) = few.fleet, few.fleet.last_visit
    visit, room = STEP_DAYS + since, fleet.usable - used
    goal = totals[np.arange(len(fleet)), visit] + room * (1 - 1e-9)
    true = np.minimum((totals < goal[:, None]).sum(axis=1) - visit, LONGEST_WAIT_DAYS + 1)
    parts, tried, visited_on = [], room > 0, np.datetime64(fleet.as_of, "D") + since
    ahead, history = np.arange(STAND_IN_DAYS + 1), np.diff(earlier)
    actual = np.diff(np.take_along_axis(totals, visit[:, None] + ahead, axis=1))
    actual[ahead[1:] > true[:, None]] = np.nan
    for name, method in FROM_VISITS.items():
        data, own = (whole, rows) if name == "auto" else (few, slice(None))
        distribution = method(data)
        tried &= distribution.known[own]
        days = {
            t: distribution.days_until(data.fleet.usable - distribution.used, 1 - t)
            for t in targets
        }
        waits = {t: np.clip(days[t][own] - 1, 1, LONGEST_WAIT_DAYS) for t in targets}
        forecast = np.minimum(days[0.5][own], LONGEST_WAIT_DAYS + 1)
        cycle = {"site_id": fleet.site_id, "method": name, "true": true, "forecast": forecast}
        path = np.array([distribution.usage(np.full(len(data.fleet), day))[own] for day in ahead])
        errors = {name: score(name, actual, np.diff(path.T), history) for name in STAND_INS}
        parts.append(pd.DataFrame(waits).assign(**cycle, **errors, date=visited_on))
    return [part[tried] for part in parts]


def _by_site(cycles: pd.DataFrame, targets: list) -> tuple[np.ndarray, np.ndarray]:
    """[site, target] visits and emergencies a year. A cycle ends at the limit if that is first."""
    waits, true, site = cycles[targets], cycles["true"], cycles["site_id"]
    visits = 365 / waits.clip(upper=true, axis=0).groupby(site).mean()
    return visits.to_numpy(), (visits * waits.ge(true, axis=0).groupby(site).mean()).to_numpy()


def _curve(
    name: object, visits: np.ndarray, emergencies: np.ndarray, targets: list[float]
) -> pd.DataFrame:
    service = 1 - emergencies.sum(axis=0) / visits.sum(axis=0)
    return pd.DataFrame(
        {"method": name, "target": targets, "service": service, "visits_a_year": visits.mean(0)}
    )


def _methods(
    cycles: pd.DataFrame, by_site: dict, curves: pd.DataFrame, promised: float
) -> pd.DataFrame:
    rows, needed = [], {}
    for name, (visits, _) in by_site.items():
        curve, own = curves[curves["method"] == name], cycles[cycles["method"] == name]
        service = curve["service"].cummax()
        needed[name] = np.array([np.interp(promised, service, v, right=np.nan) for v in visits])
        gain, low, high = saving(needed[name], needed["auto"])
        late = own["forecast"] - own["true"]
        rows.append(
            {
                "method": name,
                "service": curve.loc[curve["target"] == promised, "service"].item(),
                "visits_a_year": needed[name].mean(),
                "saving": gain,
                "saving_low": low,
                "saving_high": high,
                "reliability": (own["forecast"] <= LONGEST_WAIT_DAYS).mean(),
                "bias": late.mean(),
                "absolute": late.abs().mean(),
                "squared": (late**2).mean(),
                "asymmetric": np.maximum(late, -late / 2).mean(),
            }
        )
    return pd.DataFrame(rows).sort_values(["visits_a_year", "absolute"], ignore_index=True)


def _stand_ins(cycles: pd.DataFrame, methods: pd.DataFrame) -> pd.DataFrame:
    """Spearman's correlation of each error of usage with each score (Ducharme, 2021, 5.4.6)."""
    errors = cycles.groupby("method")[list(STAND_INS)].mean().abs()
    both = errors.join(methods.set_index("method")[list(DATE_ERRORS)])
    return both.corr("spearman").loc[list(STAND_INS), list(DATE_ERRORS)].reset_index(names="error")


def _as_it_was(cycles: pd.DataFrame) -> str:
    """The real visits, and what `auto` needs for as much service on the same cycles."""
    cycles = cycles[(cycles["method"] == "auto") & cycles["real"].notna()]
    if cycles.empty:
        return "No real visit has followed yet."
    real = _curve("real", *_by_site(cycles, ["real"]), [np.nan]).iloc[0]
    auto = _curve("auto", *_by_site(cycles, list(TARGETS)), list(TARGETS))
    needed = np.interp(real["service"], auto["service"].cummax(), auto["visits_a_year"], right=0)
    return (
        f"The real visits came {real['visits_a_year']:.1f} times a site and year, "
        f"{real['service']:.1%} of them before the limit."
    ) + f" For that service `auto` needs {needed:.1f}." * bool(needed)


def _answer(methods: pd.DataFrame, promised: float, in_use: str) -> tuple[str, str | None]:
    """Another method is advised only if it surely saves visits, and keeps its own promise."""
    auto = methods.set_index("method").loc["auto"]
    other = methods[methods["method"] != "auto"].iloc[0]
    kept = f"Asked for {promised:.0%}, `auto` achieves {auto['service']:.1%}"
    if other["saving_low"] > 0 and other["service"] >= min(promised, auto["service"]):
        name = other["method"]
        return (
            f"`{name}` needs {other['saving']:.0%} fewer visits than `auto` for the same service. "
            f"{kept} and `{name}` {other['service']:.1%}. It makes no use of sensors."
        ), f'tanks.method = "{name}"' if name != in_use else None
    if np.isnan(other["saving"]):
        rest = f"The methods cannot be compared at {promised:.0%}: too few of them reach it."
    else:
        rest = (
            f"For the same service the best of the others, `{other['method']}`, needs "
            f"{other['visits_a_year']:.1f} visits a site and year against "
            f"{auto['visits_a_year']:.1f}; asked for it, it achieves {other['service']:.1%}."
        )
    return f"Use `auto`. {kept}. {rest}", 'tanks.method = "auto"' if in_use != "auto" else None
