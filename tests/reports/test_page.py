import pytest
from playwright.sync_api import expect

from planning.reports import page as report
from planning.reports.charts import project_stock
from planning.warehouse import Warehouse
from tests.reports.published import MARKUP, WARNING, company, publish


def test_todays_orders_come_by_supplier_and_apart_from_later_ones(warehouse, open_report):
    page = open_report(warehouse)
    headings = ["Review first", "Order today", "Chase", "Cancel or put off", "Order later"]
    expect(page.locator("#buying h3")).to_contain_text(headings)
    expect(page.locator("#today a").first).to_have_text("1 line to order today EUR 96, 1 supplier")
    today = "@AcmeS1 to reviewUnder its minimum1 lineEUR 96.00"
    expect(page.locator("#orders summary")).to_have_text([today])
    expect(page.locator("#later summary")).to_contain_text(["Wed 4 Mar"])
    alert = page.locator("#buying-alerts tbody tr", has_text="below minimum")
    expect(alert).to_contain_text("@Acme")


def test_a_buyer_searches_sorts_and_opens_a_chart_by_keyboard(warehouse, open_report):
    page = open_report(warehouse)
    keys = page.keyboard
    page.locator("#items").get_by_role("button", name="On hand").focus()
    keys.press("Enter")
    keys.press("Enter")
    expect(page.locator("#items tbody button").first).to_have_text("Rag")
    page.locator("#orders").get_by_role("searchbox").fill("acme boxes")
    for _ in range(8):  # The supplier, six headings, and the line.
        keys.press("Tab")
    keys.press("Enter")

    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("Buy 48 (4 boxes)")
    expect(dialog).to_contain_text("Review: Its reorder point is 50")
    demand = dialog.get_by_role("img", name="Demand a week")
    assert demand.locator(".bars").bounding_box()["height"] > 50
    expect(dialog.get_by_role("img", name="Projected stock")).to_contain_text("+48 this order")
    assert "NaN" not in dialog.inner_html()
    keys.press("Escape")
    expect(page.locator("#orders tbody button")).to_be_focused()


def test_the_chart_shows_what_is_known_ahead_on_its_days(warehouse, open_report):
    page = open_report(warehouse)
    page.locator("#cancel tbody button").click()
    stock = page.get_by_role("img", name="Projected stock")
    promotion, shut, closed = (
        stock.locator(f".{kind}").bounding_box()
        for kind in ("promotion", "supplier_closed", "closed")
    )
    week = promotion["width"]
    starts = [(span["x"] - promotion["x"]) / week for span in (shut, closed)]
    assert starts == pytest.approx([3, 5], abs=0.01)
    assert page.get_by_role("img", name="Demand").locator(".booked").bounding_box()["height"] > 50
    expect(stock).to_contain_text("+60 <i id='loose'>")
    expect(page.locator("#loose")).to_have_count(0)


def test_markup_stays_text_and_a_phone_needs_no_sideways_scrolling(warehouse, open_report):
    page = open_report(warehouse)
    page.set_viewport_size({"width": 375, "height": 700})
    expect(page.locator("#chase").get_by_text("Expedite order PO-7")).to_be_visible()
    expect(page.locator("#chase").get_by_text("@Acme")).to_be_visible()
    assert page.locator("#chase tbody tr").bounding_box()["height"] < 250  # 9,500 characters.
    page.locator("#visits").get_by_role("searchbox").fill("ecrou")
    page.locator("#visits tbody button").click()
    assert page.locator("dialog h2").text_content() == MARKUP
    expect(page.get_by_role("img", name="Level")).to_be_visible()
    assert "NaN" not in page.get_by_role("dialog").inner_html()
    expect(page.locator("#loose")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_paper_gets_every_line_of_one_job(warehouse, open_report):
    page = open_report(warehouse)
    page.evaluate("window.print = () => dispatchEvent(new Event('beforeprint')); null")
    page.get_by_role("button", name="Print buying").click()
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 720, "height": 1000})
    expect(page.locator("#orders").get_by_text("Buy 48 (4 boxes)")).to_be_visible()
    expect(page.locator("#later").get_by_text("Buy 100")).to_be_visible()
    expect(page.locator("#dispatch")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") <= 720


def test_a_missed_promise_and_faulty_input_stand_out(warehouse, open_report):
    page = open_report(warehouse)
    expect(page.locator(".banner")).to_have_text(WARNING)
    expect(page.locator("#today .alarm").last).to_have_text("75% service from stock 95% promised")
    card = page.locator("#scorecard .card")
    expect(card).to_contain_text("Missed75% 95% promised")
    promised, achieved = (card.locator(line).bounding_box() for line in (".unaided", ".expected"))
    assert promised["y"] < achieved["y"] and achieved["height"] > 30
    expect(page.locator("#set-aside tbody tr")).to_contain_text(["There is no such item"])


def test_the_page_says_what_it_leaves_out(warehouse, open_report, monkeypatch):
    monkeypatch.setattr(report, "MOST_ROWS", 2)
    page = open_report(warehouse)
    expect(page.locator("#items")).to_contain_text("holds 2 of 5")
    expect(page.locator("#review tbody button")).to_have_count(2)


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
    assert project_stock(10, forecast, arrivals, (7, 0)) == [
        *([0, 10], [0, 10], [0, 15]),
        *([7, 8], [10, 2], [10, 22], [14, 14]),
    ]
    assert project_stock(50, forecast, [], (7, 20)) == [[0, 50], [7, 23], [14, 9]]
