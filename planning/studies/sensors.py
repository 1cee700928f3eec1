"""What sensors would save, and at which sites first (Ducharme, 2021, chapter 6)."""

from datetime import date
from functools import partial

import numpy as np
import pandas as pd

from planning.forecasting.metrics import observed_mean
from planning.forecasting.models import rolling_forecasts
from planning.progress import Progress
from planning.series.seeds import sample
from planning.settings import Settings
from planning.studies.finding import Chart, Finding
from planning.studies.intervals import saving
from planning.tables.frames import Frames
from planning.tanks.data import FleetData
from planning.tanks.methods.tracked import FittedModel, fit, tracked
from planning.tanks.past_usage import daily_usage, days_of, without_sensors
from planning.tanks.schedule import LONGEST_WAIT_DAYS
from planning.tanks.simulation import lowest_safety, simulate
from planning.tanks.state_space.spans import PAST_DAYS, WEEK

QUESTION = "What would sensors save, and at which sites first?"
MODEL = "sba"
"""The thesis's forecaster, on deliveries and on telemetry alike."""
DAYS, LEARNING_DAYS = 104 * WEEK, 52 * WEEK
MOST_SITES, FEWEST_SITES = 500, 5
LEAST_DAYS, LEAST_LOADS = 90, 2
"""A site is simulated if its usage is known on so many days, and fills it so many times."""
TARGETS = (0.85, 0.9, 0.95, 1.0)
TICKETS, WEEKLY, DAILY = "tickets", "sensor_weekly", "sensor_daily"
LEAD_DAYS = (7, 3)
"""The notice that a truck needs, in the thesis's experiment on lead times."""
FIRST = 20


def run(tables: Frames, as_of: date, settings: Settings, progress: Progress) -> Finding:
    too_little = Finding(
        QUESTION,
        f"The data cannot say: it takes {FEWEST_SITES} sites whose usage is known on {LEAST_DAYS} "
        f"days after their second visit, and came to {LEAST_LOADS} tankfuls.",
    )
    if tables["sites"].empty:
        return too_little
    data = FleetData.of(tables, as_of, settings)
    blind = FleetData.of(without_sensors(tables, data), as_of, settings)
    fitted, fleet = fit(blind), data.fleet
    usage = daily_usage(data, LEARNING_DAYS + DAYS) / fleet.full_load[:, None]
    expected = _expected_from_tickets(blind, fitted)
    replayed = np.where(np.isnan(expected), np.nan, usage[:, -DAYS:])
    read = np.zeros(replayed.shape, bool)
    seen = np.isfinite(data.sensors.usage[:, -DAYS:])
    read[data.sensors.site, DAYS - seen.shape[1] :] = seen
    if metered := len(rows := _able(np.where(read, replayed, np.nan))) >= FEWEST_SITES:
        replayed[~read] = np.nan
    elif len(rows := _able(replayed)) < FEWEST_SITES:
        return too_little
    rows = rows[sample(fleet.site_id[rows], MOST_SITES)]

    scenarios = {
        f"tickets_{MODEL}": (_rolling(_deliveries(blind)[rows]), 0, 0),
        TICKETS: (expected[rows], 0, 0),
        WEEKLY: (from_sensor := _rolling(usage[rows]), WEEK, 0),
        **{f"sensor_lead_{days}": (from_sensor, 1, days) for days in LEAD_DAYS},
        DAILY: (from_sensor, 1, 0),
    }
    promised = settings.tanks.service_level
    results = pd.concat(
        _simulated(replayed[rows], *scenarios[name], target).assign(
            site_id=fleet.site_id[rows], knowing=name
        )
        for target in progress(sorted({*TARGETS, promised}), "Simulating")
        for name in scenarios
    )
    summary = _summary(results)
    daily = results[(results["knowing"] == DAILY) & (results["target"] == promised)]
    spare_days = np.median((1 - daily["load"]) / observed_mean(replayed[rows]))
    sites = _ranked(data, blind, fitted, observed_mean(usage[:, -LEARNING_DAYS:]), spare_days)
    return Finding(
        QUESTION,
        _answer(summary[summary["target"] == promised].set_index("knowing"), sites, metered),
        notes=[
            f"It simulates up to two years of {len(rows):,} of the {len(fleet):,} sites, on the "
            f"usage that their {'sensors showed' if metered else 'tickets showed, spread evenly'}. "
            "A tank that reaches its limit gets an emergency visit. As in the thesis, each site "
            "gets the lowest safety level that meets the target, by bisection in hindsight.",
            f"`{TICKETS}` is the nightly plan's forecast with the sensors hidden, and "
            f"`tickets_{MODEL}` the thesis's. With a sensor, `{MODEL}` forecasts its usage, and "
            "the level is read weekly or daily, or daily with visits fixed 7 or 3 days ahead. "
            "`saving` is in visits and `stock_saving` in safety stock, both against `tickets`.",
            "`sites` ranks the open sites with no working sensor. Now, a site takes the load that "
            f"tonight's plan allows. With a sensor it would take all but {spare_days:.1f} days' "
            "usage, the median of the simulation. Multiply `visits_saved` by the cost of a visit "
            "to see what a sensor may cost a year.",
        ],
        tables={
            "first": sites.head(FIRST),
            "scenarios": summary,
            "sites": sites,
            "trials": results,
        },
        charts=[
            Chart("Visits a site and year", "line", "scenarios", "target", "visits", "knowing"),
            Chart("Safety level", "line", "scenarios", "target", "safety_share", "knowing"),
            Chart("Visits a year that a sensor saves", "bar", "first", "site_id", "visits_saved"),
            Chart("Visits a year saved, best sites first", "line", "sites", "rank", "total_saved"),
        ],
    )


def _able(usage: np.ndarray) -> np.ndarray:
    long = np.isfinite(usage).sum(axis=1) >= LEAST_DAYS
    return np.flatnonzero(long & (np.nansum(usage, axis=1) >= LEAST_LOADS))


def _expected_from_tickets(blind: FleetData, fitted: FittedModel) -> np.ndarray:
    """[site, day] the default's forecast for each interval, spread along the seasonal index."""
    fleet, spans, index = blind.fleet, fitted.spans, fitted.index
    rate = fitted.replayed.mean / index.elapsed(spans.site, spans.start, spans.end)
    site, day, span = days_of(spans.site, spans.start, spans.end, DAYS)
    expected = np.full((len(fleet), DAYS), np.nan)
    expected[site, day] = rate[span] * index.actual[index.region[site], day - DAYS + PAST_DAYS]
    return expected * (fleet.capacity / fleet.full_load)[:, None]


def _deliveries(blind: FleetData) -> np.ndarray:
    """[site, day] each interval's usage on its last day, and zero on its others."""
    visits, days = blind.fleet.visits, LEARNING_DAYS + DAYS
    visits = visits[(visits.day > -days) & np.isfinite(visits.usage)]
    deliveries = 0 * daily_usage(blind, days)
    deliveries[visits.site, visits.day - 1] = visits.usage / blind.fleet.full_load[visits.site]
    return deliveries


def _rolling(history: np.ndarray) -> np.ndarray:
    """[site, day] the model's forecast for each simulated day, from the days before it."""
    return rolling_forecasts(MODEL, history, LEARNING_DAYS + np.arange(DAYS), 1)[:, :, 0]


def _simulated(
    usage: np.ndarray, expected: np.ndarray, read_every: int, lead_days: int, target: float
) -> pd.DataFrame:
    """A row per site. Visits are counted from the mean load, so that part of a cycle counts too."""
    run = partial(simulate, usage, expected, read_every=read_every, lead_days=lead_days)
    safety = lowest_safety(run, np.full(len(usage), target))
    outcome = run(safety[:, None])
    load = observed_mean(outcome.moved)
    visits = 365 * observed_mean(usage) / load
    return pd.DataFrame(
        {
            "target": target,
            "service": outcome.service,
            "visits": visits,
            "load": load,
            "safety_share": safety,
        }
    )


def _summary(results: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for (target, name), own in results.groupby(["target", "knowing"], sort=False):
        plain = results[(results["target"] == target) & (results["knowing"] == TICKETS)]
        gain, low, high = saving(own["visits"].to_numpy(), plain["visits"].to_numpy())
        means = own[["service", "visits", "load", "safety_share"]].mean()
        savings = {"saving": gain, "saving_low": low, "saving_high": high}
        stock = plain["safety_share"].mean()
        savings["stock_saving"] = 1 - means["safety_share"] / stock if stock else np.nan
        rows.append({"knowing": name, "target": target, **means, **savings})
    return pd.DataFrame(rows)


def _ranked(
    data: FleetData, blind: FleetData, fitted: FittedModel, pace: np.ndarray, spare_days: float
) -> pd.DataFrame:
    """`pace` is each site's daily usage, as a share of what it can use before its limit."""
    fleet, distribution = data.fleet, tracked(blind, fitted)
    rows = distribution.known & ~data.metered & (fleet.closing_day > 0) & (pace > 0)
    too_long = distribution.days_until(fleet.usable - distribution.used, 1 - data.service_level)
    wait = np.clip(too_long - 1, 1, LONGEST_WAIT_DAYS)
    load = np.minimum(distribution.usage(wait) / fleet.full_load, 1)
    sites = fleet.sites[["site_id", "name", "category"]].assign(load=load, pace=pace)[rows]
    pace = sites.pop("pace")
    sites["visits"] = 365 * pace / sites["load"].clip(lower=pace)
    with_sensor = 365 * pace / (1 - spare_days * pace).clip(lower=pace)
    sites["visits_saved"] = (sites["visits"] - with_sensor.clip(lower=1)).clip(lower=0)
    sites = sites.sort_values(["visits_saved", "site_id"], ascending=[False, True])
    sites.insert(0, "rank", np.arange(len(sites)) + 1)
    return sites.assign(total_saved=sites["visits_saved"].cumsum()).reset_index(drop=True)


def _answer(scenarios: pd.DataFrame, sites: pd.DataFrame, metered: bool) -> str:
    tickets, daily = scenarios.loc[TICKETS], scenarios.loc[DAILY]
    saves = (
        f"a sensor that is read daily saves {'' if metered else 'at most '}{daily['saving']:.0%} "
        f"of the visits at {daily['target']:.0%} service ({daily['saving_low']:.0%} to "
        f"{daily['saving_high']:.0%}), and the safety level goes from "
        f"{tickets['safety_share']:.0%} of the tank to {daily['safety_share']:.0%}."
    )
    answer = (
        f"At your metered sites, {saves}"
        if metered
        else f"Too few sensors show how usage varies by the day. Going by the tickets, {saves}"
    )
    if not sites["visits_saved"].any():
        return f"{answer}\n\nOf the sites with a history of visits, none that lacks one would gain."
    best, total = sites.iloc[0], sites["total_saved"].iat[-1]
    half = (sites["total_saved"] < total / 2).sum() + 1
    return (
        f"{answer}\n\nStart with `{best['site_id']}`, where one would save "
        f"{best['visits_saved']:.1f} of {best['visits']:.1f} visits a year. Sensors at all "
        f"{len(sites):,} ranked sites would save {total:,.0f} visits a year, and the first "
        f"{half:,} give half of that."
    )
