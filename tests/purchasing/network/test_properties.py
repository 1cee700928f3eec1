"""What holds for any network: here a seeded one of three levels, with stock all over the place."""

import numpy as np
import pandas as pd
import pytest

from tests.purchasing.company import day, order
from tests.purchasing.network.chain import LOCATIONS, Planned, branch, item, tables_of, transfer

PLACES = [*LOCATIONS, branch("R", transfer_days=5), branch("T", "R"), branch("U", "R")]
KEY = ["item_id", "location_id"]
SETTINGS = {
    "cycle": {},
    "portfolio": {"service_measure": "line_fill_rate", "service_scope": "portfolio"},
}


def random_item(name, random):
    unit, size = random.choice([1, 1, 0.25]), random.choice([1, 5, 40])
    places = [place["location_id"] for place in PLACES if random.random() < 0.8]
    stock = {at: unit * random.poisson(size * random.choice([0, 1, 3, 30])) for at in places}
    rows = item(
        name,
        stock,
        {at: 1 for at in places if random.random() < 0.8},
        terms={"order_multiple": random.choice([None, None, 6])},
        purchase_orders=[order(4 * size, -9, int(random.integers(0, 12)), location_id="H")],
        transfers=[
            transfer(size, "H", random.choice(["N", "R"]), shipped=random.choice([-1, None]))
        ],
    )
    for line in rows["demand"]:
        line["quantity"] = unit * random.negative_binomial(1, 1 / (1 + size))
    for line in rows["stock"]:
        line["backordered"] = size * (line["on_hand"] == 0 and random.random() < 0.3)
    return rows


@pytest.fixture(scope="module")
def tables():
    random = np.random.default_rng(0)
    return tables_of(*(random_item(f"I{n}", random) for n in range(80)), locations=PLACES)


@pytest.fixture(scope="module", params=SETTINGS)
def plans(request, tables):
    """The plan, and the next one once its advice is booked."""
    settings = {"purchasing": SETTINGS[request.param], "input": {"include_today": True}}
    first = Planned(tables, **settings).tables
    moves = first["transfer_recommendations"].filter(tables["transfers"].columns)
    lines = first["purchase_recommendations"].query("action == 'order'")
    lines = lines[[*KEY, "supplier_id", "quantity"]].assign(due_on=lines["expected_on"])
    booked = {
        "transfers": moves.assign(transfer_id="new", requested_on=day(0)),
        "purchase_orders": lines.assign(order_id="new", ordered_on=day(0)),
    }
    booked = {name: pd.concat([tables[name], rows]) for name, rows in booked.items()}
    return first, Planned(tables | booked, **settings).tables


def test_no_location_sends_more_than_it_has(plans):
    moves, points = plans[0]["transfer_recommendations"], plans[0]["reorder_points"].set_index(KEY)
    assert set(moves["kind"]) == {"refill", "lateral", "return"} and (moves["quantity"] > 0).all()
    sent = moves.groupby(["item_id", "from_location_id"])["quantity"].sum().rename_axis(KEY)
    orders = plans[0]["open_orders"]
    today = orders[orders["due_on"] == day(0)].groupby(KEY)["quantity"].sum()
    free = points.eval("on_hand - backordered - outbound").add(today, fill_value=0)
    assert (sent <= free[sent.index] + 1e-6).all()


def test_no_units_are_made_or_lost(plans):
    before, after = (
        plan["reorder_points"].groupby("item_id")[["on_hand", "inbound", "outbound"]].sum()
        for plan in plans
    )
    moved = plans[0]["transfer_recommendations"].groupby("item_id")["quantity"].sum()
    change = after - before
    moved = moved.reindex(change.index, fill_value=0).tolist()
    assert change["inbound"].tolist() == pytest.approx(moved) and not change["on_hand"].any()
    assert change["outbound"].tolist() == pytest.approx(moved)
    bought = plans[0]["purchase_recommendations"].query("action == 'order'")
    before, after = (plan["reorder_points"].set_index(KEY)["position"] for plan in plans)
    gained = (after - before).sub(bought.set_index(KEY)["quantity"], fill_value=0)
    assert gained.xs("H", level="location_id").abs().max() < 1e-6


def test_once_the_advice_is_booked_there_is_no_more(plans):
    assert len(plans[0]["transfer_recommendations"]) > 80
    assert plans[1]["transfer_recommendations"]["reason"].tolist() == []
    assert plans[1]["purchase_recommendations"].query("action == 'order'")["reason"].tolist() == []


def test_only_the_hub_buys_and_nothing_goes_both_ways(plans):
    assert set(plans[0]["purchase_recommendations"]["location_id"]) == {"H"}
    moves = plans[0]["transfer_recommendations"]
    ways = set(moves[["item_id", "from_location_id", "to_location_id"]].itertuples(index=False))
    assert not ways & {(name, to, source) for name, source, to in ways}
    assert sorted(moves["priority"]) == list(range(1, len(moves) + 1))
