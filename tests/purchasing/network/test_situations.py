"""Each item is one situation. Its branches sell 2 and 4 a day unless it says otherwise."""

import pytest

from tests.purchasing.company import MONDAY, day, levels, offer, order
from tests.purchasing.network.chain import LOCATIONS, Planned, branch, item, tables_of, transfer

EMPTY, FULL_HUB = {"H": 0, "N": 0, "S": 0}, {"H": 900, "N": 0, "S": 0}
SURPLUS_AT_N = {"H": 0, "N": 900, "S": 0}


def booking(quantity, due, at):
    dates = {"ordered_on": day(-1), "due_on": day(due)}
    return [{"order_id": "SO", "quantity": quantity, "location_id": at, **dates}]


def promotion(at):
    return [{"starts_on": day(14), "ends_on": day(20), "discount": 0.3, "location_id": at}]


ITEMS = [
    item("empty", EMPTY),
    item("full hub", FULL_HUB),
    item("hub unseen", {"N": 0, "S": 0}),
    item("hub sells", {"H": 30, "N": 0, "S": 0}, {"H": 70, "N": 14, "S": 28}),
    item("short", {"H": 10, "N": 14, "S": 0}),
    item("in transit", FULL_HUB, transfers=[transfer(200, "H", "S")]),
    item("requested", {"H": 60, "N": 0, "S": 0}, transfers=[transfer(55, "H", "S", shipped=None)]),
    item("forgotten", FULL_HUB, transfers=[transfer(200, "H", "S", -90, -90)]),
    item("due today", EMPTY, purchase_orders=[order(300, -21, 0)]),
    item("due tomorrow", EMPTY, purchase_orders=[order(300, -20, 1)]),
    item("surplus", SURPLUS_AT_N),
    item("just came", SURPLUS_AT_N, transfers=[transfer(5, "S", "N", -9, -9, -7)]),
    item("back", {"H": 0, "N": 900}, {"H": 70, "N": 1}),
    item("boxed", FULL_HUB, terms={"order_multiple": 12}),
    item("pallets", FULL_HUB, terms={"order_multiple": 800}),
    item("by fives", FULL_HUB, terms={"order_multiple": 12}, master={"transfer_multiple": 5}),
    item("local", FULL_HUB, item_suppliers=[offer(supplier="Near", location_id="N")]),
    item("ended", FULL_HUB, master={"discontinued_on": day(-5)}),
    item("booked", EMPTY, sales_orders=booking(500, 20, "N")),
    item("booked soon", FULL_HUB, sales_orders=booking(500, 4, "N")),
    item("booked at hub", {"H": 100, "N": 0, "S": 0}, sales_orders=booking(100, 15, "H")),
    item("booked tomorrow", {"H": 100, "N": 0, "S": 0}, sales_orders=booking(90, 1, "H")),
    item("promoted", EMPTY, promotions=promotion("S")),
    item("display", FULL_HUB, overrides=[levels(100, location_id="N")]),
    item("hub minimum", {"H": 40, "N": 60, "S": 90}, overrides=[levels(100, location_id="H")]),
    item("deep", {"H": 900, "R": 5, "T": 0}, {"T": 14}),
    item("astray", {"H": 900, "X": 0, "Y": 0, "Z": 0, "W": 0}, dict.fromkeys("XYZW", 14)),
    item("shut", {"H": 900, "C": 0}, {"C": 14}),
]
PLACES = [
    *LOCATIONS,
    *(branch("R"), branch("T", "R"), branch("C")),
    *(branch("X", "Y"), branch("Y", "X"), branch("Z", "typo")),
]
CLOSURES = [{"location_id": "C", "starts_on": day(0), "ends_on": day(20)}]


@pytest.fixture(scope="module")
def plan():
    lines = [line for each in ITEMS for line in each.get("purchase_orders", ())]
    for line in lines:
        line["location_id"] = "H"
    return Planned(tables_of(*ITEMS, locations=PLACES, closures=CLOSURES))


@pytest.mark.parametrize("name", ["empty", "hub unseen"])
def test_the_hub_buys_for_lead_time_transfer_and_review(plan, name):
    assert plan.points(name).loc["H", "cover_days"] == 21 + 2 + 7
    assert plan.bought(name) == {"H": pytest.approx(6 * 30 * 1.1, rel=0.1)}
    assert plan.sent(name) == {} and "not_refilled" in plan.alerts(name)


def test_branches_are_refilled_to_their_levels(plan):
    points = plan.points("full hub")
    assert plan.sent("full hub") == {f"H>{at}": points.loc[at, "order_up_to"] for at in "NS"}
    assert 2 * 9 <= points.loc["N", "order_up_to"] < 2 * 9 * 1.5 and not plan.bought("full hub")
    line = plan.about("transfer_recommendations", "full hub").iloc[0]
    assert line["expected_on"] == day(2) and line["reason"].startswith(f"Send {line['quantity']:g}")


@pytest.mark.parametrize("name", ["hub sells", "booked", "promoted"])
def test_forecasts_add_up(plan, name):
    rows = plan.about("forecasts", name).set_index(["location_id", "period_start"])
    below = rows.loc["N", "quantity"] + rows.loc["S", "quantity"]
    assert rows.loc["H", "downstream"].tolist() == pytest.approx(below.tolist())
    own = (rows.loc["H", "quantity"] - below)[MONDAY]
    assert own == pytest.approx(70 * (name == "hub sells"), abs=5)


def test_a_short_hub_sends_where_most_is_at_risk_and_keeps_some_for_its_own_customers(plan):
    assert plan.sent("short") == {"H>S": 10}
    assert 0 < sum(plan.sent("hub sells").values()) < 20


def test_open_transfers_count_once(plan):
    assert set(plan.sent("in transit")) == {"H>N"}
    assert plan.points("in transit").loc["H", "position"] == pytest.approx(1100, abs=45)
    assert plan.sent("requested") == {"H>N": 5}
    assert plan.points("requested").loc["H", "position"] == 60
    assert "H>S" in plan.sent("forgotten") and "overdue_transfer" in plan.alerts("forgotten")


def test_only_what_is_there_by_tonight_is_sent(plan):
    assert plan.sent("due today") == plan.sent("full hub") and not plan.sent("due tomorrow")
    assert (
        "today's delivery" in plan.about("transfer_recommendations", "due today")["reason"].iloc[0]
    )


def test_surplus_moves_before_more_is_bought_but_not_back_where_it_came_from(plan):
    assert plan.sent("surplus") == {"N>S": plan.sent("full hub")["H>S"]}
    assert set(plan.sent("back")) == {"N>H"} and not plan.bought("surplus") | plan.bought("back")
    assert "N>S" not in plan.sent("just came")


def test_a_dear_move_is_not_made_and_the_hub_buys_instead():
    plan = Planned(tables_of(item("A", SURPLUS_AT_N)), transfers={"move_cost_days": 5000})
    assert not plan.sent("A") and plan.bought("A")["H"] > 4 * 20


def test_multiples(plan):
    assert plan.sent("boxed") == {"H>N": 24, "H>S": 48}
    assert plan.sent("pallets") == plan.sent("full hub")
    assert [quantity % 5 for quantity in plan.sent("by fives").values()] == [0, 0]


def test_a_branch_buys_on_its_own_offer_and_no_one_else_does(plan):
    assert set(plan.bought("local")) == {"N"} and set(plan.sent("local")) == {"H>S"}
    assert plan.points("local")["supplier_id"].dropna().to_dict() == {"H": "S", "N": "Near"}


def test_what_is_no_longer_bought_still_goes_to_where_it_sells(plan):
    assert plan.sent("ended") == plan.sent("full hub")


def test_what_is_known_ahead_at_a_branch_reaches_the_hub(plan):
    usual = plan.bought("empty")["H"]
    assert plan.bought("booked")["H"] == pytest.approx(usual + 500, abs=15)
    assert plan.sent("booked soon")["H>N"] == plan.sent("full hub")["H>N"] + 500
    assert plan.bought("promoted")["H"] > usual + 5
    assert plan.sent("booked at hub") == {}
    assert sum(plan.sent("booked tomorrow").values()) == 10


def test_levels_that_buyers_set(plan):
    assert plan.sent("display")["H>N"] == 100
    raised = plan.points("display")["reorder_point"] - plan.points("full hub")["reorder_point"]
    assert raised["H"] == raised["N"]
    assert plan.bought("hub minimum") == {"H": 60}


def test_a_tree_of_three_levels(plan):
    points = plan.points("deep")
    assert points["cover_days"].to_dict() == {"H": 32, "R": 11, "T": 9}
    assert plan.sent("deep") == {"H>R": points.loc["R", "order_up_to"] - 5, "R>T": 5}


def test_a_circle_or_an_unknown_location_is_named_and_planned_alone(plan):
    assert set(plan.bought("astray")) == set("XYZW") and not plan.sent("astray")
    assert "X → Y → X" in plan.alerts("X")["location_loop"]
    assert "typo" in plan.alerts("Z")["unknown_location"]
    assert plan.alerts("astray")["unknown_location"].startswith("W is not in locations")


def test_nothing_goes_to_a_closed_branch_or_leaves_a_closed_hub(plan):
    assert not plan.sent("shut")
    closures = [{"location_id": "H", "starts_on": day(0), "ends_on": day(1)}]
    closed = Planned(tables_of(item("A", FULL_HUB), closures=closures))
    assert not closed.sent("A") and "H is closed" in closed.alerts("A")["not_refilled"]
