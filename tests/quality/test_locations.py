import pandas as pd
import pytest

import planning
from planning.quality.locations import clean_locations
from planning.quality.log import IssueLog
from planning.tables import INPUTS
from planning.tables.frames import conform
from tests.small_company import AS_OF, small_company

FLOOR = pd.DataFrame({"location_id": ["Floor", "Stores"], "planned_with": ["Stores", None]})


def company(counts, used_at="Floor"):
    tables = {name: small_company()[name] for name in ("items", "item_suppliers", "demand")}
    tables["demand"]["location_id"] = used_at
    stock = pd.DataFrame(counts, columns=["location_id", "date", "on_hand"])
    return tables | {"stock": stock.assign(item_id="007")}


def figures(tables):
    points = planning.plan(tables, as_of=AS_OF)["reorder_points"]
    return points[["item_id", "location_id", "on_hand", "on_order", "reorder_point"]]


def test_what_the_floor_uses_is_bought_once_for_the_stores():
    order = {"order_id": "P", "item_id": "007", "ordered_on": "2026-02-27", "quantity": [30]}
    orders = {"purchase_orders": pd.DataFrame(order).assign(location_id="Stores")}
    apart = company([("Stores", "2026-03-01", 12), ("Floor", "2026-03-01", 3)])
    together = company([("Stores", "2026-03-01", 15)], used_at="Stores")
    folded = figures(apart | orders | {"locations": FLOOR})
    pd.testing.assert_frame_equal(folded, figures(together | orders))
    assert folded.iloc[0].tolist()[:4] == ["007", "Stores", 15, 30]


@pytest.mark.parametrize(
    ("floor_count", "on_hand"),
    [(("2026-02-25", 14), 54), (("2026-01-01", 14), 50), (("2026-03-01", -2), 48)],
)
def test_an_older_count_is_moved_forward_but_not_below_zero(floor_count, on_hand):
    tables = company([("Stores", "2026-03-01", 50), ("Floor", *floor_count)])
    assert figures(tables | {"locations": FLOOR})["on_hand"][0] == on_hand


def test_chains_are_followed_and_loops_ignored():
    links = {"A": "B", "B": "C", "C": "C", "X": "Y", "Y": "X", "Z": "typo"}
    given = pd.DataFrame({"location_id": list(links), "planned_with": list(links.values())})
    log = IssueLog()
    clean = clean_locations(conform(INPUTS["locations"], given), log)
    assert clean["planned_with"].fillna("").tolist() == ["C", "C", "", "", "", "typo"]
    assert sorted(log.frame()["rule"]) == ["location_loop", "location_loop", "unknown_location"]
