"""Names are added to the released interface, never renamed or removed."""

import ast
import hashlib
import json
import re

import numpy as np
import pytest

import planning
from planning.series import consumption
from planning.settings import Settings
from planning.settings.load import load_settings
from planning.sources import open_source
from planning.tables.inputs import LATER_TABLES
from tests.conftest import ROOT
from tests.release.interface import interface
from tests.release.recorded import ALERT_KINDS, NEXT_NIGHT, RELEASE, RULES, exit_status
from tests.small_company import AS_OF, small_company, with_rows
from tests.warehouse.plans import sql


def digest(paths):
    contents = b"".join(path.name.encode() + path.read_bytes() for path in sorted(paths))
    return hashlib.sha256(contents.replace(b"\r\n", b"\n")).hexdigest()[:16]


def test_the_record_and_the_first_revision_are_unchanged():
    recorded = [p for p in RELEASE.rglob("*") if p.is_file() and "__pycache__" not in p.parts]
    assert digest(recorded) == "fcc35a26b1db27a7"
    assert (
        digest(ROOT.glob("planning/warehouse/migrations/versions/0001*.py")) == "f6fed88f44d56959"
    )


def test_commands_flags_settings_columns_and_functions_remain():
    released = set((RELEASE / "interface.txt").read_text().splitlines())
    assert released - interface() == set()


def test_every_setting_in_the_released_file_is_accepted(old_folder):
    path = old_folder / "planning.toml"
    text, count = re.subn(r"(?m)^# (\w+ = [^(\n].*)$", r"\1", path.read_text(encoding="utf-8"))
    path.write_text(text, encoding="utf-8")
    assert count > 30
    assert load_settings().queries == old_folder / "sql/extract"


@pytest.mark.parametrize(
    "name", ["moving_average", "exponential", "croston", "sba", "between_visits"]
)
def test_conversions_keep_the_total(name):
    deliveries = np.array([[np.nan, 0, 0, 30, 0, 0, 60, 0]])
    converted = getattr(consumption, name)(deliveries)
    assert name in consumption.CONVERSIONS
    assert np.isnan(converted[0, 0]) and converted[0, 1:].sum() == pytest.approx(90)


def test_alert_kinds_and_rule_names_are_still_spelt_in_the_source():
    """What raises each is tested beside its code. This catches a rename that took its test too."""
    trees = (ast.parse(path.read_bytes()) for path in ROOT.glob("planning/**/*.py"))
    spelt = {n.value for tree in trees for n in ast.walk(tree) if isinstance(n, ast.Constant)}
    assert {*ALERT_KINDS.split(), *RULES.split()} - spelt == set()


def test_rule_names_that_are_made_of_parts_remain():
    tables = small_company()
    tables["sites"]["visit_days"] = "someday"
    tables = with_rows(tables, "demand", {"item_id": "?", "date": "2026-01-05", "quantity": 1})
    tables = with_rows(tables, "visits", {"site_id": "?", "date": "2026-01-05", "quantity": 1})
    tables = with_rows(tables, "suppliers", {"supplier_id": "S", "order_days": "?", "country": "?"})
    rules = set(planning.plan(tables, as_of=AS_OF)["data_issues"]["rule"])
    assert {"unknown_item", "unknown_site"} <= rules
    assert {f"unreadable_{name}" for name in ("visit_days", "order_days", "country")} <= rules


def test_the_built_in_suites_keep_their_rule_names():
    def rules(folder):
        suites = {path.name: json.loads(path.read_text()) for path in folder.glob("*.json")}
        return {(n, rule["meta"]["rule"]) for n in suites for rule in suites[n]["expectations"]}

    assert rules(RELEASE / "init/expectations") - rules(ROOT / "expectations") == set()


def test_exit_statuses_keep_their_meanings(old_folder):
    night = ("run", "--as-of", NEXT_NIGHT)
    assert exit_status("check", "--as-of", NEXT_NIGHT) == 0
    assert exit_status(*night, "--warehouse", f"sqlite:///{old_folder}/no/such/folder.db") == 1
    assert exit_status(*night, "--no-such-flag") == exit_status(*night, "--shards", 0) == 2
    (old_folder / "exports").mkdir(exist_ok=True)
    (old_folder / "exports/items.csv").write_text("item_id\nA\n")
    assert exit_status(*night, "--source", old_folder / "exports") == 3
    assert exit_status(*night, "--source", f"sqlite:///{old_folder}/missing.db") == 3


@pytest.mark.parametrize("name", LATER_TABLES)
def test_a_users_own_table_may_bear_the_name_of_one_that_was_added(warehouse_url, name):
    sql(warehouse_url, f"CREATE TABLE {name} (code TEXT)")
    sql(warehouse_url, f"INSERT INTO {name} VALUES ('theirs')")
    sql(warehouse_url, "CREATE TABLE items AS SELECT 'A' AS item_id")
    with open_source(Settings(source=warehouse_url), AS_OF) as source:
        assert source.read(name) is None
        assert [len(batch) for batch in source.read("items")] == [1]
