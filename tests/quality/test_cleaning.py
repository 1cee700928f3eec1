import numpy as np
import pandas as pd
import pytest

from planning import pipeline
from planning.quality.items import families
from planning.quality.log import IssueLog
from planning.settings import Settings
from planning.sources.typed import typed
from planning.tables import INPUTS
from tests.small_company import AS_OF


def clean(**given):
    given = {"items": {"item_id": ["A", "B"]}} | given
    tables = {
        name: typed(table, pd.DataFrame(given.get(name)), "UTC")[table.names]
        for name, table in INPUTS.items()
    }
    log = IssueLog()
    return pipeline.clean(tables, AS_OF, Settings(), log), log.frame()


def sales(*lines):
    """Lines of item A: day of January, quantity and customer."""
    days, quantities, customers = zip(*lines, strict=True)
    dates = [f"2026-01-{day:02}" for day in days]
    return {"item_id": "A", "date": dates, "quantity": quantities, "customer_id": customers}


@pytest.mark.parametrize(
    ("lines", "left"),
    [
        ([(5, 80_000, "x"), (5, 4, "x"), (5, -80_000, "x")], [4]),
        ([(5, 80_000, None), (5, -80_000, "x"), (6, 2, None)], [2]),
        ([(1, 6, None), (3, -1, None), (5, 6, None)], [5, 6]),
        ([(1, 3, "x"), (2, 9, "x"), (3, -3, "x")], [9]),
        ([(1, 3, "x"), (2, 4, "x"), (3, 8, "y"), (4, -5, "x")], [2, 8]),
        ([(1, 3, "x"), (2, -900, None)], [3]),
        ([(1, -3, "x"), (2, 3, "x")], [3]),
        ([(1, 0.3, "x"), (2, -0.1, "x"), (3, -0.2, "x")], []),
    ],
)
def test_returns_come_off_the_sales_that_they_undo(lines, left):
    tables, issues = clean(demand=sales(*lines))
    assert tables["demand"]["quantity"].tolist() == left
    assert (issues["rule"] == "return").sum() == sum(quantity < 0 for _, quantity, _ in lines)


def test_netting_never_changes_what_moved_the_stock():
    random = np.random.default_rng(1)
    lines = zip(
        random.integers(1, 29, 300),
        random.integers(-5, 9, 300),
        random.choice(["x", "y", None], 300),
        strict=True,
    )
    given = pd.DataFrame(sales(*lines))
    tables, _ = clean(demand=given)
    moved = pd.concat([tables["demand"], tables["netted"]]).groupby("date")["quantity"].sum()
    assert moved.tolist() == given.groupby("date")["quantity"].sum().tolist()
    assert (tables["demand"]["quantity"] > 0).all()


def test_cancelled_special_and_unknown_lines_are_set_aside_with_their_reasons():
    lines = {"item_id": list("AAAZ"), "date": "2026-01-05", "quantity": [1, 2, 3, 4]}
    tables, issues = clean(demand=lines | {"status": ["shipped", "Cancelled", "special", None]})
    assert tables["demand"]["quantity"].tolist() == [1]
    assert dict(zip(issues["rule"], issues["row_key"].str[-1], strict=True)) == {
        "cancelled": "2",
        "special": "3",
        "unknown_item": "4",
    }


def test_repeated_items_count_once():
    tables, issues = clean(items={"item_id": list("AAA"), "unit_cost": [None, 2, 2]})
    assert tables["items"]["unit_cost"].tolist() == [2]
    assert sorted(issues["rule"]) == ["conflict", "duplicate"]


def test_replacements_that_loop_or_lead_nowhere_are_ignored():
    items = {"item_id": list("ABCDEF"), "replaced_by": ["B", "A", "A", "D", "Z", None]}
    tables, issues = clean(items=items)
    assert tables["items"]["replaced_by"].fillna("").tolist() == ["", "", "A", "", "", ""]
    assert sorted(issues["subject_id"]) == list("ABDE")
    assert families(tables["items"]).tolist() == list("ABADEF")


def test_unreadable_weekdays_and_countries_are_ignored_and_recorded():
    suppliers = {"supplier_id": ["S", "T"], "order_days": ["Mon,Thu", "whenever"]}
    tables, issues = clean(suppliers=suppliers | {"country": ["Atlantis", "CA"]})
    assert tables["suppliers"][["order_days", "country"]].isna().to_numpy().tolist() == [
        [False, True],
        [True, False],
    ]
    assert sorted(issues["rule"]) == ["unreadable_country", "unreadable_order_days"]
