"""Price breaks and shelf life. The item sells 70 a week, and takes a week to come."""

import pytest

from tests.purchasing.company import count, levels, lines, offer, plan, sales

SCOPES = [{}, {"service_measure": "line_fill_rate", "service_scope": "portfolio"}]


def bought(*breaks, settings=None, shelf_life=None, **tables):
    """The quantity, price, reason and review of the only line."""
    result = plan(
        settings=settings,
        items=[{"item_id": "A", "shelf_life_days": shelf_life}],
        item_suppliers=[offer(min_order_qty=least, unit_price=price) for least, price in breaks],
        demand=sales(70, weeks=52),
        **tables,
    )
    [line] = lines(result, "quantity", "unit_price", "reason", "review")
    return line


@pytest.mark.parametrize("settings", SCOPES)
def test_a_break_is_taken_when_it_saves_more_than_its_holding(settings):
    """500 last 7 weeks, so holding them costs about 2% of their price."""
    quantity, price, reason, _ = bought((1, 10), (500, 9), (50_000, 5), settings=settings)
    assert (quantity, price) == (500, 9)
    assert "to pay 9" in reason


@pytest.mark.parametrize(
    ("second", "terms"),
    [
        ((2000, 9.9), {}),
        ((500, 9), {"shelf_life": 21}),
        ((500, 9), {"settings": {"budget": 2000}}),
        ((500, 9), {"overrides": [levels(140, 160)]}),
    ],
    ids=["saves too little", "would expire", "beyond the budget", "beyond a buyer's level"],
)
def test_a_break_is_left(second, terms):
    quantity, price, *_ = bought((1, 10), second, **terms)
    assert 140 <= quantity <= 200
    assert price == 10


def test_a_larger_order_that_costs_less_in_all_is_always_taken():
    assert bought((1, 10), (100, 8), overrides=[levels(90)])[:2] == (100, 8)


@pytest.mark.parametrize("settings", SCOPES)
def test_shelf_life_caps_a_lot(settings):
    """Its economic lot is over 1,000, but what arrives in a week must be gone in four more."""
    dear_orders = {"suppliers": [{"supplier_id": "S", "order_cost": 60}], "settings": settings}
    assert bought((1, 1), **dear_orders)[0] > 1000
    quantity, _, _, review = bought((1, 1), shelf_life=28, **dear_orders)
    assert 280 <= quantity <= 350
    assert not isinstance(review, str)


@pytest.mark.parametrize("settings", SCOPES)
def test_a_minimum_that_would_expire_goes_to_review(settings):
    quantity, _, _, review = bought((600, 1), shelf_life=21, settings=settings, stock=[count(20)])
    assert quantity == 600
    assert "would expire" in review
