"""Makes the visits that each week's plan recommends, on tanks drained by real series.

Usage: python -m benchmarks.visits [FLEET ...] [--targets P ...] [--methods NAME ... | all]
       python -m benchmarks.visits FLEET --study NAME

The replay, its rival and the first five fleets are those of `replays/visits.py`. The rival
visits when a recent rate leaves a fixed reserve, tuned in hindsight to as many emergencies as the
plan had. Tank sizes and the visits before the replay are synthetic. The tables are valid, so
validation is skipped.
"""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import numpy as np

from benchmarks import daily_series
from benchmarks.command import parser_with_data
from benchmarks.replays import fleets
from benchmarks.replays import visits as rules
from benchmarks.replays.fleets import Fleet
from planning.progress import silent
from planning.quality.log import IssueLog
from planning.quality.visits import clean_visits
from planning.settings.load import parse_settings
from planning.tables import INPUTS
from planning.tables.frames import Frames, conform
from planning.tanks.data import FleetData
from planning.tanks.methods import FROM_VISITS, forecast_usage
from planning.tanks.schedule import schedule
from planning.tanks.screening import screen_tickets

STUDIED_RESERVE = 0.3
MORE_FLEETS = {
    # name: (series, direction, weeks replayed, sensors, tank sizes in days of peak usage)
    "gifts": (daily_series.gifts, "delivery", 26, "none", (20, 40)),
    "stores": (daily_series.stores, "collection", 78, "none", (20, 40)),
    "fuel": (daily_series.fuel, "delivery", 78, "none", (10, 14, 20, 30, 45)),
    "parts": (daily_series.parts, "delivery", 78, "none", (20, 40)),
    "stores_sensors": (daily_series.stores, "collection", 78, "all", (20, 40)),
    "parts_sensors": (daily_series.parts, "delivery", 78, "all", (20, 40)),
    "gifts_sensors": (daily_series.gifts, "delivery", 26, "all", (20, 40)),
    "glass": (daily_series.glass, "collection", 26, "none", (14, 20, 30)),
    "glass_sensors": (daily_series.glass, "collection", 26, "all", (14, 20, 30)),
}


def load(data: Path, name: str) -> Fleet:
    if name in fleets.FLEETS:
        return fleets.FLEETS[name](data)
    if name == "pasta_sensors":
        pasta = fleets.pasta(data)
        return replace(pasta, metered=~pasta.metered)
    series, direction, *others = MORE_FLEETS[name]
    return fleets.make_fleet(name, direction, series(data), *others)


def rivals(fleet: Fleet) -> tuple[tuple[float, ...], ...]:
    """The rival's emergencies at each reserve, in order, and its visits."""
    curve = (rules.replay(fleet, rules.rival(fleet, reserve)) for reserve in rules.RESERVES)
    return tuple(zip(*sorted((c["emergencies"], c["visits"]) for c in curve), strict=True))


def print_study(fleet: Fleet, name: str) -> None:
    """Print a study of the fleet, as it stands after the rival has served it."""
    rival, mornings = rules.rival(fleet, STUDIED_RESERVE), []

    def noting(today: int, log: rules.Log) -> np.ndarray:
        mornings.append((today, log))
        return rival(today, log)

    rules.replay(fleet, noting)
    today, log = mornings[-1]
    study = import_module(f"planning.studies.{name.replace('-', '_')}")
    tables, day = checked_tables(fleet, today, log), fleet.days[today].date()
    finding = study.run(tables, day, parse_settings({}), silent)
    print(finding.answer)
    for table in finding.tables.values():
        if len(table) <= 30:
            print(table.round(3).to_string(index=False))


def checked_tables(fleet: Fleet, today: int, log: rules.Log) -> Frames:
    given = rules.tables(fleet, today, log)
    given["readings"]["read_at"] = given["readings"]["read_at"].dt.tz_localize("UTC")
    tables = {name: conform(table, given.get(name)) for name, table in INPUTS.items()}
    visits = tables["visits"].fillna({"status": "done"})
    clean = clean_visits(visits, tables["sites"], parse_settings({}), IssueLog())
    return tables | {"visits": clean}


def dispatcher(fleet: Fleet, method: str, target: float) -> Callable:
    settings = parse_settings({"tanks": {"service_level": target, "lead_time_days": 0}})

    def days_to_visit(today: int, log: rules.Log) -> np.ndarray:
        data = FleetData.of(checked_tables(fleet, today, log), fleet.days[today].date(), settings)
        data = screen_tickets(data).data
        return schedule(data, forecast_usage(method, data)).visit

    return days_to_visit


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("fleets", nargs="*", metavar="FLEET")
    parser.add_argument("--targets", nargs="+", type=float, default=[0.9, 0.95, 0.99])
    parser.add_argument("--methods", nargs="+", default=["auto"], help="`all`: those from visits")
    parser.add_argument("--study", help="run this study on the fleets instead")
    arguments = parser.parse_args()
    if arguments.study:
        for name in arguments.fleets:
            print_study(load(arguments.data, name), arguments.study)
        return
    methods = list(FROM_VISITS) if arguments.methods == ["all"] else arguments.methods
    print(f"{'fleet':14}{'method':26}target service visits/rival  load")
    for name in arguments.fleets or [*fleets.FLEETS, "pasta_sensors", *MORE_FLEETS]:
        fleet = load(arguments.data, name)
        curve = rivals(fleet)
        for method in methods:
            for target in arguments.targets:
                result = rules.replay(fleet, dispatcher(fleet, method, target))
                visits, emergencies = result["visits"], result["emergencies"]
                print(
                    f"{name:14}{method:26}{target:6.0%}{1 - emergencies / visits:8.1%}"
                    f"{visits / np.interp(emergencies, *curve):13.3f}{result['load']:6.0%}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
