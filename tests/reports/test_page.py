import pytest
from playwright.sync_api import expect

from planning.reports import page as report
from planning.reports.charts import project_stock
from planning.warehouse import Warehouse
from tests.reports.published import MARKUP, company, publish


def test_a_buyer_searches_sorts_and_opens_a_chart(warehouse, open_report):
    page = open_report(warehouse)
    purchases = page.locator("#purchases")
    listed = purchases.locator("tbody button")
    purchases.get_by_role("button", name="Quantity").click()
    expect(listed).to_have_text(["LATE", "007", "BOLT"])
    purchases.get_by_role("button", name="Quantity").click()
    expect(listed).to_have_text(["BOLT", "007", "LATE"])
    purchases.get_by_role("searchbox").fill("acme boxes")
    expect(listed).to_have_text(["007"])

    listed.click()
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("Buy 48 (4 boxes)")
    expect(dialog).to_contain_text("Review: Its reorder point is 50")
    expect(dialog).to_contain_text("Runs out")
    assert (
        dialog.get_by_role("img", name="Demand a week").locator(".bars").bounding_box()["height"]
        > 50
    )
    expect(dialog.get_by_role("img", name="Projected stock").locator(".limit")).to_have_count(1)
    assert "NaN" not in dialog.inner_html()
    page.keyboard.press("Escape")
    expect(dialog).to_be_hidden()


def test_markup_stays_text_and_a_phone_needs_no_sideways_scrolling(warehouse, open_report):
    page = open_report(warehouse)
    page.set_viewport_size({"width": 375, "height": 700})
    page.locator("#visits").get_by_role("searchbox").fill("ecrou")
    page.locator("#visits tbody button").click()
    assert page.locator("dialog h2").text_content() == MARKUP
    expect(page.get_by_role("img", name="Level")).to_be_visible()
    assert "NaN" not in page.get_by_role("dialog").inner_html()
    expect(page.locator("#loose")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_the_page_says_what_it_leaves_out(warehouse, open_report, monkeypatch):
    monkeypatch.setattr(report, "MOST_ROWS", 2)
    page = open_report(warehouse)
    expect(page.locator("#items")).to_contain_text("holds 2 of 5")
    expect(page.locator("#purchases tbody button")).to_have_count(2)


@pytest.mark.parametrize(("shown", "hidden"), [("visits", "items"), ("items", "visits")])
def test_either_half_has_a_page_of_its_own(open_report, tmp_path, shown, hidden):
    tables = company()
    for name in list(tables):
        if (name in ("sites", "visits")) != (shown == "visits"):
            tables[name] = None
    warehouse = Warehouse(f"sqlite:///{tmp_path / 'half.db'}")
    publish(warehouse, tables)
    page = open_report(warehouse)
    expect(page.locator(f"#{shown} tbody tr").first).to_be_visible()
    expect(page.locator(f"#{hidden}")).to_have_count(0)


def test_projected_stock_falls_with_the_forecast_and_jumps_on_arrivals():
    forecast, arrivals = [(0, 7), (7, 14)], [(-3, 5), (10, 20), (99, 1)]
    assert project_stock(10, forecast, arrivals) == [
        *([0, 10], [0, 10], [0, 15]),
        *([7, 8], [10, 2], [10, 22], [14, 14]),
    ]
