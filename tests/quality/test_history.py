"""Demand history that cannot be right: sales signed negative, and exports loaded twice."""

import numpy as np
import pandas as pd
import pytest

import planning
from planning import pipeline
from planning.job import checkup, stages
from planning.quality.demand import clean_demand
from planning.quality.log import IssueLog
from planning.quality.repeats import find_repeats, repeat_alerts
from planning.quality.rows import in_order
from planning.quality.signs import sales_positive, sign_alerts, wrong_months
from planning.settings import Settings
from planning.sources.account import Account
from planning.tables import INPUTS
from planning.tables.frames import conform
from planning.warehouse import Warehouse
from tests.small_company import AS_OF, small_company, write_folder

DAYS = pd.date_range(end="2026-03-01", periods=365)


def sales(count=900, items=6, seed=0, named=True):
    random = np.random.default_rng(seed)
    lines = {
        "item_id": random.integers(items, size=count).astype(str),
        "location_id": random.choice(["north", "south"], count),
        "date": random.choice(DAYS, count),
        "quantity": 1.0 + random.poisson(4, count),
        "order_id": [f"SO{n}" for n in range(count)] if named else None,
    }
    return pd.DataFrame(lines)


def judged(*exports):
    """The spans found in these exports together, and the demand that is left of them."""
    lines = in_order("demand", conform(INPUTS["demand"], pd.concat(exports, ignore_index=True)))
    repeats = find_repeats(clean_demand(lines, IssueLog())["tally"])
    return repeats, clean_demand(lines, IssueLog(), repeats)["demand"]["quantity"].sum()


def between(lines, first, last):
    return lines[lines["date"].between(first, last)]


@pytest.mark.parametrize("times", [2, 3, 4, 7])
def test_a_whole_export_counts_once_however_often_it_was_loaded(times):
    lines = sales()
    lines = pd.concat([lines, lines[:40]])  # These really were ordered twice over.
    (repeat,), total = judged(*[lines] * times)
    assert (repeat.times, repeat.sure, repeat.location_id) == (times, True, None)
    assert total == lines["quantity"].sum()


def test_overlaps_are_found_to_the_day_though_the_later_export_differs():
    lines = sales(5000)
    spans = [("2025-06-01", "2025-06-30"), ("2025-07-05", "2025-09-30")]
    again = pd.concat(between(lines, *span) for span in spans).sample(frac=0.99, random_state=0)
    later = again.assign(status="invoiced", recorded_at=pd.Timestamp("2026-01-01", tz="UTC"))
    repeats, total = judged(lines, later)
    assert [(str(each.first.date()), str(each.last.date())) for each in repeats] == spans
    assert total == lines["quantity"].sum()


def test_one_locations_export_is_found_alone():
    lines = sales()
    (repeat,), total = judged(lines, lines[lines["location_id"] == "south"])
    assert (repeat.location_id, total) == ("south", lines["quantity"].sum())


def test_a_doubled_return_comes_off_once():
    lines = sales()
    lines = pd.concat([lines, lines[:30].assign(quantity=-lines["quantity"], order_id="credit")])
    assert judged(lines, lines)[1] == lines["quantity"].sum()


@pytest.mark.parametrize(
    "lines",
    [
        sales(named=False),
        sales().assign(quantity=1.0),
        sales(9000, 2, named=False).assign(quantity=1.0),
    ],
)
def test_copies_that_may_be_real_are_kept_and_told_of(lines):
    repeats, total = judged(lines, lines)
    assert total == 2 * lines["quantity"].sum()
    (message,) = repeat_alerts(repeats)["message"]
    assert "loaded twice" in message and "counts them all" in message


@pytest.mark.parametrize("seed", range(10))
def test_healthy_data_with_equal_lines_raises_nothing(seed):
    lines = sales(seed=seed)
    till = sales(8000, items=1 + seed, seed=seed, named=False).assign(quantity=1.0)
    standing = pd.DataFrame({"item_id": "A", "location_id": "main", "date": DAYS, "quantity": 5.0})
    often_twice = lines.sample(frac=0.07 * (1 + seed), random_state=seed)
    one_item_in_pairs = lines[lines["item_id"] == "0"]
    for exports in ([till], [standing] * 2, [lines, often_twice], [lines, one_item_in_pairs]):
        assert judged(*exports)[0] == []


def test_no_lines_are_no_repeats():
    assert judged(sales(0)) == ([], 0)


def test_the_sign_is_judged_over_all_batches_and_both_ways():
    ledger = [pd.DataFrame({"quantity": each}) for each in ([900.0], [-1.0] * 3, [-2.0] * 3)]
    with pytest.raises(planning.InputError, match=r'6 of its 7 .* input.demand_sign = "negative"'):
        list(sales_positive(ledger, "positive"))
    turned = list(sales_positive(ledger, "negative"))
    assert [batch["quantity"][0] for batch in turned] == [-900, 1, 2]
    with pytest.raises(planning.InputError, match=r'set input.demand_sign = "positive"'):
        list(sales_positive(turned, "negative"))
    assert list(sales_positive([pd.DataFrame({"quantity": [1.0, -1] * 20})], "positive"))


def test_months_of_the_wrong_sign_are_named_and_turned():
    lines, items = sales(), pd.DataFrame({"item_id": list("012345")})
    tables = {
        "items": items,
        "item_suppliers": items.assign(supplier_id="S", lead_time_days=14),
        "stock": items.assign(date=DAYS[-1], on_hand=0, location_id="north"),
    }
    flipped = lines.assign(
        quantity=lines["quantity"].mask(
            lines["date"].between("2026-01-01", "2026-02-28"), lambda q: -q
        )
    )
    right, turned = (planning.plan(tables | {"demand": each}, AS_OF) for each in (lines, flipped))
    pd.testing.assert_frame_equal(right["reorder_points"], turned["reorder_points"])
    assert "demand_sign" not in set(right["alerts"]["kind"])
    (message,) = turned["alerts"].query("kind == 'demand_sign'")["message"]
    assert "2 months from January 2026 to February 2026" in message


def test_a_quiet_month_of_returns_is_named_and_left():
    lines = sales()
    returns = between(lines, "2026-02-01", "2026-02-28").head(12).assign(quantity=-1.0)
    lines = pd.concat([between(lines, "2025-01-01", "2026-01-31"), returns], ignore_index=True)
    tally = clean_demand(in_order("demand", conform(INPUTS["demand"], lines)), IssueLog())["tally"]
    assert "taken as returns" in sign_alerts(wrong_months(tally))["message"].item()


@pytest.fixture(scope="module")
def healthy():
    """Neither item alone has lines enough to show a second load."""
    tables = small_company(weeks=15)
    demand = tables["demand"].assign(order_id=[f"SO{n}" for n in range(30)])
    demand.loc[[28], ["quantity", "order_id"]] = -4, "credit"
    return tables | {"demand": demand}


@pytest.fixture(scope="module")
def levels(healthy):
    return planning.plan(healthy, AS_OF)["reorder_points"]


def test_negative_sales_are_refused_until_the_setting_says_so(healthy, levels):
    ledger = healthy | {"demand": healthy["demand"].assign(quantity=-healthy["demand"]["quantity"])}
    with pytest.raises(planning.InputError, match="negative"):
        planning.plan(ledger, AS_OF)
    plan = planning.plan(ledger, AS_OF, {"input": {"demand_sign": "negative"}})
    pd.testing.assert_frame_equal(plan["reorder_points"], levels)


def test_memory_check_and_a_dags_shards_give_one_verdict(healthy, levels, tmp_path):
    twice = healthy | {"demand": pd.concat([healthy["demand"]] * 2)}
    plan = planning.plan(twice, AS_OF)
    pd.testing.assert_frame_equal(plan["reorder_points"], levels)
    (message,) = plan["alerts"].query("kind == 'loaded_twice'")["message"]
    assert (plan["data_issues"]["rule"] == "loaded_twice").sum() == 30

    settings = Settings(
        source=str(write_folder(twice, tmp_path / "source")),
        warehouse=f"sqlite:///{tmp_path / 'plans.db'}",
        snapshots=str(tmp_path / "snapshots"),
        shards=5,
    )
    assert checkup.check(settings, AS_OF, Account()).advice == [message]

    night = stages.begin(settings, AS_OF)
    for task in ("extract", "validate", "clean", "pool", "pool", "plan_tanks", "decide", "settle"):
        for arguments in [{"shard": n} for n in range(5)] if task in ("clean", "decide") else [{}]:
            stages.run_named(task, night, settings, **arguments)
    run = stages.pipeline_run(night, settings)
    assert max(len(run.store.read(f"work/clean/{shard}/items")) for shard in run.shards) == 1
    assert stages.run_named("publish", night, settings, force=False)
    with Warehouse(settings.warehouse).read() as published:
        assert message in set(published.table("alerts")["message"])
        assert list(published.table("reorder_points")["reorder_point"]) == list(
            levels["reorder_point"]
        )


def test_studies_see_each_sale_once_too():
    valid = {name: conform(table) for name, table in INPUTS.items()}
    lines = sales(items=1)
    valid["items"] = conform(INPUTS["items"], pd.DataFrame({"item_id": ["0"]}))
    valid["demand"] = conform(INPUTS["demand"], pd.concat([lines] * 2, ignore_index=True))
    assert len(pipeline.clean(valid, AS_OF, Settings(), log := IssueLog())["demand"]) == len(lines)
    assert len(log.frame()) == len(lines)
