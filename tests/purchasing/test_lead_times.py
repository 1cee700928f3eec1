import numpy as np
import pandas as pd
import pytest
from scipy.stats import CensoredData, ecdf

from planning.purchasing import lead_times
from planning.purchasing.order_book import GRACE_DAYS, order_book
from planning.settings import Settings
from tests.purchasing.company import (
    MONDAY,
    alerts,
    cleaned,
    count,
    frames,
    offer,
    order,
    plan,
    receipt,
    sales,
    stock,
)


def history(days, item="A", **columns):
    """An order a week that took each of `days`."""
    placed = {f"{item}{n}": (-100 - 7 * n, took) for n, took in enumerate(days)}
    return {
        "purchase_orders": [
            order(10, on, on + 7, name, item, **columns) for name, (on, _) in placed.items()
        ],
        "receipts": [receipt(10, on + took, name, item) for name, (on, took) in placed.items()],
    }


@pytest.mark.parametrize("days", [[], [7], [7] * 30])
def test_a_kept_or_untested_quote_stays_certain(days):
    item = stock(plan(**history(days)) if days else plan())
    assert (item.lead_time_days, item.long_lead_time_days, item.orders_received) == (
        7,
        7,
        len(days),
    )


def test_a_late_supplier_is_learned_and_reported():
    result = plan(**history([21] * 12))
    assert stock(result).lead_time_days == pytest.approx(21, abs=1.5)
    assert stock(result).reorder_point > stock(plan()).reorder_point
    assert "quotes 7 days" in alerts(result, "lead_time_differs")["A"]


def test_a_new_item_learns_from_its_own_supplier_only():
    result = plan(
        item_suppliers=[offer(), offer("B"), offer("C", "T")],
        demand=sales(7) + sales(7, "B") + sales(7, "C"),
        stock=[count(0, item) for item in "ABC"],
        **history([21] * 12),
    )
    assert 17 < stock(result, "B").lead_time_days <= stock(result, "A").lead_time_days
    assert stock(result, "C").lead_time_days == 7


def test_a_supplier_that_misquotes_many_items_gets_one_alert():
    histories = [history([21] * 5, item) for item in "ABCDE"]
    tables = {name: [row for each in histories for row in each[name]] for name in histories[0]}
    result = plan(item_suppliers=[offer(item) for item in "ABCDE"], **tables)
    assert list(alerts(result, "lead_time_differs")) == ["S"]


def test_orders_that_have_not_come_lengthen_the_lead_time():
    waiting = [order(10, -40 - n, -33 - n, f"PO{n}") for n in range(6)]
    assert stock(plan(purchase_orders=waiting)).lead_time_days > 30


def test_orders_that_fit_either_of_two_offers_teach_nothing():
    by_air_or_sea = [offer(lead=7, preferred=True), offer(lead=60)]
    assert stock(plan(item_suppliers=by_air_or_sea, **history([60] * 9))).lead_time_days == 7


def test_with_much_evidence_it_is_the_kaplan_meier_estimate(monkeypatch):
    monkeypatch.setattr(lead_times, "HALF_LIFE_DAYS", np.inf)
    random = np.random.default_rng(3)
    took, age = np.rint(random.gamma(6, 5, 3000)).astype(int), random.integers(4, 80, 3000)
    has_come = took <= age - GRACE_DAYS
    tables = frames(
        item_suppliers=[offer(lead=20.0)],
        purchase_orders=[order(1, -int(a), None, str(n), status="open") for n, a in enumerate(age)],
        receipts=[receipt(1, int(took[n] - age[n]), str(n)) for n in np.flatnonzero(has_come)],
    )
    tables = cleaned(tables)
    book = order_book(tables, MONDAY, Settings(purchasing={"overdue_days": 365}))
    delays = lead_times.learn_supplier_delays(tables, book, MONDAY)
    learned = lead_times.learn_lead_times(tables, book, delays, MONDAY).days[0]

    curve = ecdf(CensoredData(took[has_come], right=age[~has_come] - GRACE_DAYS)).cdf
    expected = curve.quantiles[np.searchsorted(curve.probabilities, lead_times.CHANCES)]
    assert learned == pytest.approx(expected, abs=2)
    assert learned.mean() > pd.Series(took[has_come]).mean() + 2
