import json

import pandas as pd
import pytest

import planning
from planning import InputError, SettingsError
from planning.quality.log import IssueLog
from planning.quality.suites import load_suite
from planning.quality.validation import validate
from planning.settings import Settings
from planning.sources.typed import typed
from planning.tables import INPUTS
from tests.small_company import AS_OF, small_company, with_rows


def issues(tables, **settings):
    return planning.plan(tables, AS_OF, settings)["data_issues"]


def suite(folder, table, kind, meta, **kwargs):
    rule = {"type": kind, "kwargs": kwargs, "meta": meta}
    (folder / f"{table}.json").write_text(json.dumps({"expectations": [rule]}))
    return {"expectations": folder}


@pytest.mark.parametrize("table", INPUTS.values(), ids=INPUTS)
def test_every_table_has_a_suite(table):
    assert load_suite(table, None)


def test_clean_data_has_no_issues():
    assert issues(small_company()).empty


@pytest.mark.parametrize("name", ["items", "item_suppliers", "demand", "stock", "sites"])
def test_a_missing_table_is_named(name):
    tables = small_company()
    del tables[name]
    with pytest.raises(InputError, match=f"Table {name} is missing"):
        issues(tables)


@pytest.mark.parametrize("name", ["items", "demand", "stock"])
def test_an_empty_table_is_named(name):
    tables = small_company()
    with pytest.raises(InputError, match=f"Table {name} is empty"):
        issues(tables | {name: tables[name].iloc[:0]})


def test_a_table_with_no_usable_row_is_refused_with_an_example():
    tables = small_company()
    with pytest.raises(InputError, match=r'demand has no usable row.*item_id=007.*"many"'):
        issues(tables | {"demand": tables["demand"].assign(quantity="many")})


def test_either_half_runs_alone():
    tables = small_company()
    tanks = planning.plan({name: tables.pop(name) for name in ("sites", "visits")}, AS_OF)
    buying = planning.plan(tables, AS_OF)
    assert [len(tanks["visit_recommendations"]), len(tanks["reorder_points"])] == [1, 0]
    assert [len(buying["visit_recommendations"]), len(buying["reorder_points"])] == [0, 2]


def test_every_one_of_many_bad_rows_is_set_aside():
    bad = [{"item_id": "B", "supplier_id": f"X{n}", "lead_time_days": -1} for n in range(500)]
    found = issues(with_rows(small_company(), "item_suppliers", *bad))
    assert found["row_key"].nunique() == 500
    assert set(found["action"]) == {"set_aside"}
    assert set(found["message"]) == {
        "lead_time_days is outside the limits of 0 to 3,650 days (-1)."
    }


def test_a_bad_optional_cell_does_not_cost_an_item_its_plan():
    tables = small_company()
    tables["items"] = tables["items"].assign(service_level=[95, None], unit_cost=[2, "dear"])
    result = planning.plan(tables, AS_OF)
    assert result["reorder_points"]["service_level"].tolist() == [0.95, 0.95]
    assert result["data_issues"][["subject_id", "action"]].to_numpy().tolist() == [
        ["007", "changed"],
        ["B", "changed"],
    ]


def test_rows_far_in_the_past_are_set_aside_and_those_far_ahead_unseen():
    far = [{"item_id": "B", "date": day, "quantity": 1} for day in ("1900-01-01", "9999-12-31")]
    found = issues(with_rows(small_company(), "demand", *far))
    assert found[["rule", "row_key"]].to_numpy().tolist() == [
        ["too_old", "item_id=B, date=1900-01-01, quantity=1"]
    ]


@pytest.mark.parametrize(("action", "recorded"), [("warn", "warned"), ("set_aside", "set_aside")])
def test_a_users_rule_acts_on_rows(tmp_path, action, recorded):
    meta = {"rule": "small", "action": action}
    kind = "expect_column_values_to_be_between"
    found = issues(
        small_company(), **suite(tmp_path, "demand", kind, meta, column="quantity", max_value=5)
    )
    assert len(found) == 30
    assert found[["subject_id", "action"]].drop_duplicates().to_numpy().tolist() == [
        ["007", recorded]
    ]


def test_a_users_rule_stops_the_run_and_names_a_row(tmp_path):
    meta = {"rule": "letters", "action": "stop"}
    kind = "expect_column_values_to_match_regex"
    with pytest.raises(InputError, match="items, row item_id=007, fails rule letters"):
        issues(
            small_company(), **suite(tmp_path, "items", kind, meta, column="item_id", regex="[A-Z]")
        )


def test_a_rule_about_the_whole_table_warns_or_stops(tmp_path):
    def with_action(action):
        kind = "expect_table_row_count_to_be_between"
        return suite(tmp_path, "items", kind, {"action": action}, min_value=100)

    assert "found: 2" in issues(small_company(), **with_action("warn"))["message"].item()
    with pytest.raises(InputError, match="Table items fails"):
        issues(small_company(), **with_action("stop"))


@pytest.mark.parametrize(
    ("kind", "meta", "kwargs", "cause"),
    [
        ("expect_column_values_to_not_be_null", {}, {"column": "qantity"}, "mean 'quantity'"),
        ("expect_column_values_to_not_be_null", {"action": "stp"}, {"column": "date"}, "'stop'"),
        ("expect_miracles", {}, {"column": "date"}, "expect_miracles"),
        ("expect_column_values_to_match_regex", {}, {"column": "item_id", "regex": "("}, "not run"),
    ],
)
def test_a_broken_rule_is_never_taken_for_a_pass(tmp_path, kind, meta, kwargs, cause):
    with pytest.raises(SettingsError, match=cause):
        issues(small_company(), **suite(tmp_path, "demand", kind, meta, **kwargs))


def test_a_misspelt_table_is_refused():
    with pytest.raises(InputError, match="did you mean 'receipts'"):
        issues(small_company() | {"reciepts": pd.DataFrame()})


def validated(tables, **settings):
    log, chosen = IssueLog(), Settings(**settings)
    frames = {name: typed(INPUTS[name], frame, chosen.timezone) for name, frame in tables.items()}
    validate(frames, AS_OF, chosen, log)
    return log.frame()


def test_a_users_rules_apply_to_a_table_that_is_missing(tmp_path):
    def rule(action):
        count = "expect_table_row_count_to_be_between"
        return suite(tmp_path, "receipts", count, {"rule": "some", "action": action}, min_value=1)

    with pytest.raises(InputError, match=r"receipts is missing.*rule some"):
        issues(small_company(), **rule("stop"))
    assert validated(small_company(), **rule("warn"))["rule"].tolist() == ["some"]


@pytest.mark.parametrize(
    ("kind", "column", "given", "failures"),
    [
        ("values_to_be_between", "date", {"min_value": "2026-01-01"}, 42),
        ("values_to_be_between", "date", {"min_value": "2025-08-10", "max_value": "2026-02-22"}, 2),
        ("values_to_not_be_in_set", "date", {"value_set": ["2026-03-01"]}, 2),
        ("max_to_be_between", "date", {"min_value": "2026-03-01"}, 0),
        ("max_to_be_between", "date", {"min_value": "2026-03-02"}, 1),
        ("values_to_be_between", "recorded_at", {"max_value": "2026-02-22T12:00"}, 2),
        ("values_to_be_between", "recorded_at", {"max_value": "2026-02-22T12:00Z"}, 4),
        ("min_to_be_between", "recorded_at", {"min_value": "2025-08-10"}, 0),
    ],
)
def test_a_rule_may_give_dates(tmp_path, kind, column, given, failures):
    tables = small_company()
    tables["demand"]["recorded_at"] = tables["demand"]["date"] + pd.Timedelta(hours=12)
    rules = suite(tmp_path, "demand", f"expect_column_{kind}", {}, column=column, **given)
    assert len(validated(tables, timezone="America/Toronto", **rules)) == failures
