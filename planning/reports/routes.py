"""The current plan's routes, as the reports show them and as GeoJSON."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import pandas as pd

from planning.errors import InputError
from planning.reports.saving import replacing
from planning.warehouse import PublishedPlan, Warehouse

TOUR = ["route_on", "vehicle_id"]
_SITE = ["site_id", "name", "address", "unit", "item_id", "category", "latitude", "longitude"]
_POINT = ["longitude", "latitude"]
"""GeoJSON's order."""
LONGEST_SHEET_NAME = 31
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\'\x00-\x1f]")


@dataclass(frozen=True)
class RouteBook:
    """`stops` are in driving order, with their sites' details.

    `missing` are the visits that were left out or cannot be routed, the most urgent first.
    """

    routes: pd.DataFrame
    stops: pd.DataFrame
    missing: pd.DataFrame

    @classmethod
    def of(cls, plan: PublishedPlan, visits: pd.DataFrame) -> Self:
        """`visits` are the plan's, joined with `site_details`."""
        stops = plan.table("route_stops").merge(
            visits[[*_SITE, "direction"]], how="left", on="site_id"
        )
        missing = visits[visits["route_status"].isin(["left_out", "not_routed"])]
        return cls(plan.table("routes"), stops, missing.sort_values("priority"))

    def run_sheets(self) -> dict[str, pd.DataFrame]:
        """Each truck's stops, by a name that a sheet can have.

        `trip_load` heads each trip whose sites are measured in one unit.
        """
        stops = self.stops.assign(
            trip_load=self.stops.groupby([*TOUR, "trip"])["quantity"].transform("sum"),
            product=self.stops["item_id"].fillna(self.stops["category"]),
            arrival=self.stops["arrival_hours"] / 24,
        )
        units = stops["unit"].str.casefold().groupby([stops[name] for name in (*TOUR, "trip")])
        is_summed = (stops["stop"] == 1) & (units.transform("nunique") <= 1)
        stops["trip_load"] = stops["trip_load"].where(is_summed)
        sheets: dict[str, pd.DataFrame] = {}
        for truck, rows in stops.groupby("vehicle_id"):
            name = f"Truck {_NOT_IN_SHEET_NAMES.sub('_', truck)}"[:LONGEST_SHEET_NAME]
            if name.casefold() in map(str.casefold, sheets):
                name = f"{len(sheets) + 1} {name}"[:LONGEST_SHEET_NAME]
            sheets[name] = rows
        return sheets


def export_geojson(warehouse: Warehouse, path: Path) -> None:
    """An RFC 7946 FeatureCollection: a line for each trip, and a point for each stop and depot."""
    with warehouse.read() as plan:
        visits = plan.table("visit_recommendations").merge(plan.table("site_details"))
        book = RouteBook.of(plan, visits)
    if visits["route_status"].isna().all():
        raise InputError(f"The plan for {plan.as_of} has no routes: they need a table vehicles.")
    collection = {"type": "FeatureCollection", "features": list(_features(book))}
    with replacing(path) as draft:
        draft.write_text(json.dumps(collection, ensure_ascii=False), encoding="utf-8")


def _features(book: RouteBook) -> Iterator[dict[str, Any]]:
    routes, stops = (
        rows.assign(route_on=rows["route_on"].dt.strftime("%Y-%m-%d"))
        for rows in (book.routes, book.stops)
    )
    depots = dict(zip(map(tuple, routes[TOUR].to_numpy()), routes[_POINT].to_numpy(), strict=True))
    for (day, truck, trip), made in stops.groupby([*TOUR, "trip"]):
        depot = depots[day, truck].tolist()
        about = {"route_on": day, "vehicle_id": truck, "trip": int(trip), "stops": len(made)}
        about["quantity"] = round(made["quantity"].sum(), 3)
        yield _feature(
            "trip", "LineString", [depot, *made[_POINT].to_numpy().tolist(), depot], about
        )
    places = routes[["location_id", *_POINT]].drop_duplicates()
    for kind, rows in (("stop", stops), ("depot", places)):
        records = json.loads(
            rows.drop(columns=_POINT).to_json(orient="records", double_precision=3)
        )
        for point, about in zip(rows[_POINT].to_numpy().tolist(), records, strict=True):
            yield _feature(kind, "Point", point, about)


def _feature(kind: str, shape: str, coordinates: list, about: dict[str, Any]) -> dict[str, Any]:
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": {"feature": kind, **about},
    }
