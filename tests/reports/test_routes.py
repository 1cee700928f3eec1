"""Routes as a dispatcher gets them: on the map, as run sheets, as GeoJSON and in `explain`."""

import json

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from planning import InputError
from planning.reports.explain import explain
from planning.reports.workbook import export
from planning.warehouse import Warehouse
from tests.reports.published import FORMULA, MARKUP, publish
from tests.reports.test_workbook import records
from tests.routing.dealer import DEPOT, at, tank, truck


@pytest.fixture(scope="module")
def routed(tmp_path_factory):
    """Tuesday has a truck east and one north, and Thursday one west."""
    tanks = [
        tank("E", 20, address=FORMULA, item_id="OIL"),
        tank("N", 0, 10, item_id="GAS"),
        tank("W", -20, visit_days="Thu", item_id="OIL"),
        tank("lost", 5, latitude=None),
    ]
    tanks[0][0]["name"] = MARKUP
    tables = {
        "sites": [row for row, _ in tanks],
        "visits": [ticket for _, past in tanks for ticket in past],
        "vehicles": [truck("a/1", item_id="OIL"), truck("A:1", item_id="GAS")],
        "locations": [DEPOT],
    }
    warehouse = Warehouse(f"sqlite:///{tmp_path_factory.mktemp('routes') / 'warehouse.db'}")
    publish(warehouse, dict.fromkeys(("items", "item_suppliers", "demand", "stock")) | tables)
    return warehouse


def test_the_map_shows_each_day_to_scale_and_opens_a_stop(routed, open_report):
    page = open_report(routed)
    routes = page.locator("#routes")
    expect(routes.locator(".trip")).to_have_count(2)
    depot = routes.locator(".depot").bounding_box()
    north, east = (stop.bounding_box() for stop in routes.locator(".stop").all())
    assert east["x"] - north["x"] == pytest.approx(2 * (east["y"] - north["y"]), rel=0.02)
    assert north["y"] < depot["y"] and depot["x"] < east["x"]

    routes.locator("summary", has_text="a/1").click()
    expect(routes.locator(".trip")).to_have_count(1)
    routes.locator(".stop").click()
    assert page.locator("dialog h2").text_content() == MARKUP
    page.keyboard.press("Escape")
    page.set_viewport_size({"width": 375, "height": 700})
    routes.get_by_role("button", name="Thu 5 Mar").click()
    expect(routes.locator(".stop title")).to_contain_text("W. Must go")
    expect(page.locator("#missing tbody button")).to_have_text(["lost"])
    expect(page.locator("#missing tbody")).to_contain_text("it has no coordinates")
    expect(page.locator("#visits tbody tr", has_text="lost")).to_contain_text("On no route")
    expect(page.locator("#loose")).to_have_count(0)
    assert "NaN" not in routes.inner_html()
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_each_truck_has_a_run_sheet_whatever_its_name(routed, tmp_path):
    book = load_workbook(*export(routed, tmp_path / "plan.xlsx"))
    assert book.sheetnames[4:7] == ["Routes", "Truck A_1", "2 Truck a_1"]
    east, west = records(book["2 Truck a_1"])
    assert (east["Site"], east["Address"], east["Trip total"]) == ("E", FORMULA, 1000)
    assert (west["Day"] - east["Day"]).days == 2
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert export(routed, tmp_path / "plan.csv")[-1].name == "plan-stops.csv"


def test_geojson_has_longitude_first_and_trips_that_end_at_the_depot(routed, tmp_path):
    (path,) = export(routed, tmp_path / "routes.geojson")
    features = json.loads(path.read_text(encoding="utf-8"))["features"]
    kinds = [each["properties"]["feature"] for each in features]
    assert kinds == ["trip"] * 3 + ["stop"] * 3 + ["depot"]
    north = [-73, pytest.approx(at(0, 10)["latitude"])]
    assert features[0]["geometry"]["coordinates"] == [[-73, 45], north, [-73, 45]]
    assert features[3]["properties"]["route_on"] == "2026-03-03"


def test_geojson_needs_trucks(warehouse, tmp_path):
    with pytest.raises(InputError, match="vehicles"):
        export(warehouse, tmp_path / "routes.geojson")


def test_explain_names_the_truck_or_the_want_of_one(routed):
    assert "Thu 2026-03-05, truck a/1, trip 1, stop 1. Must go" in explain(routed, "W")
    assert "Not routed: it has no coordinates" in explain(routed, "lost")
