from datetime import timedelta

import pandas as pd
import pytest

from planning import InputError
from planning.job import nightly
from planning.quality import guards
from planning.settings.guards import GuardSettings
from planning.warehouse import Warehouse
from tests.small_company import AS_OF, small_company, with_rows, write_folder

USUAL = {"rows.demand": 1000, "age.demand": 1, "age.visits": 30, "age.readings": 1, "spend": 100}
ALARMS = {
    "stale": ({"age.demand": 8}, "newest row in demand is 8 days old"),
    "shrunk": ({"rows.demand": 400}, "demand has shrunk from 1,000 rows to 400"),
    "set_aside": ({"faulty.demand": 300}, "300 of the 1,000 rows in demand"),
    "spend": ({"spend": 301}, "worth 301, against at most 100"),
}


def test_a_usual_night_and_a_first_night_pass():
    assert guards.check(USUAL, [USUAL], GuardSettings(), force=False) == []
    assert guards.check(USUAL, [], GuardSettings(), force=False) == []


@pytest.mark.parametrize("guard", ALARMS)
def test_each_guard_stops_warns_or_is_off(guard):
    change, cause = ALARMS[guard]

    def check(response, force=False):
        return guards.check(USUAL | change, [USUAL], GuardSettings(**{guard: response}), force)

    with pytest.raises(InputError, match=f"{cause}.*--force"):
        check("stop")
    assert cause in check("warn")[0]
    assert check("stop", force=True) == check("warn")
    assert check("off") == []


@pytest.mark.parametrize(
    ("facts", "settings", "stops"),
    [
        ({"age.demand": 34, "pause.demand": 3}, {}, True),
        ({"age.demand": 45, "pause.demand": 31}, {}, False),  # Monthly totals.
        ({"age.demand": 1, "age.visits": 299, "pause.visits": 10}, {}, True),
        ({"age.visits": 299, "age.readings": 1}, {}, False),
        ({"age.demand": 299}, {"stale": "off"}, False),
        ({"age.demand": 299}, {"stale_days": 300}, False),
        ({"age.demand": 299}, {"dead": "warn"}, False),
    ],
)
def test_a_silence_far_beyond_the_usual_pause_stops_the_run(facts, settings, stops):
    assert any(f.stops for f in guards.findings(facts, [], GuardSettings(**settings))) == stops


def test_a_dead_source_publishes_nothing(settings, tmp_path):
    write_folder(small_company(), tmp_path / "exports")
    with pytest.raises(InputError, match="no row has come to demand for 99 days"):
        nightly.run(settings, AS_OF + timedelta(98))
    assert Warehouse(settings.warehouse).published_dates() == []


def test_ages_and_pauses():
    days = pd.to_datetime(["2020-01-01", "2026-01-01", "2026-02-10", "2026-02-20"])
    facts = guards.ages({"demand": pd.DataFrame({"date": days})}, AS_OF)
    assert facts == {"age.demand": 10, "pause.demand": 40}


def test_a_shrunken_source_leaves_the_last_plan_until_forced(settings, tmp_path):
    def current():
        with Warehouse(settings.warehouse).read() as plan:
            return plan.run

    write_folder(small_company(weeks=40), tmp_path / "exports")
    nightly.run(settings, AS_OF)
    first = current()
    write_folder(small_company(weeks=10), tmp_path / "exports")
    with pytest.raises(InputError, match="demand has shrunk from 80 rows to 20"):
        nightly.run(settings, AS_OF)
    assert current() == first
    nightly.run(settings, AS_OF, force=True)
    assert "has shrunk" in current()["message"]


@pytest.mark.parametrize(
    ("line", "stops"), [({"item_id": "?"}, True), ({"status": "special"}, False)]
)
def test_only_faults_count_as_set_aside(settings, tmp_path, line, stops):
    lines = [{"item_id": "B", "date": "2026-02-02", "quantity": 1} | line] * 60
    write_folder(with_rows(small_company(), "demand", *lines), tmp_path / "exports")
    sharded = settings.model_copy(update={"shards": 4})
    if stops:
        with pytest.raises(InputError, match="60 of the 120 rows in demand"):
            nightly.run(sharded, AS_OF)
    else:
        assert nightly.run(sharded, AS_OF)
