"""Snapshots on S3 and SFTP, and snapshots that cannot be deleted."""

import os
import pickle
import tempfile
from pathlib import Path

import pandas as pd
import pytest

from planning import SettingsError
from planning.job import checkup, nightly, stages
from planning.job.snapshot import Snapshot, remove_expired
from planning.job.storage import Folder, StorageError
from planning.settings import Settings
from tests.faults.injection import before, exit_code, start
from tests.small_company import AS_OF, small_company, write_folder
from tests.warehouse.plans import published_rows, sql

EXPIRED = "20010101_as-of-2001-01-01_abc"
NOBODY = 65534


def settings_for(folder, snapshots):
    write_folder(small_company(), folder / "exports")
    warehouse = f"sqlite:///{folder / 'plans.db'}"
    return Settings(source=str(folder / "exports"), warehouse=warehouse, snapshots=snapshots)


@pytest.fixture(scope="module")
def local_plan(tmp_path_factory):
    folder = tmp_path_factory.mktemp("local")
    nightly.run(settings := settings_for(folder, str(folder / "snapshots")), AS_OF)
    return published_rows(settings.warehouse)


def test_a_remote_night_is_a_local_one_and_its_failure_is_recorded(server, local_plan, tmp_path):
    settings = settings_for(tmp_path, f"{server.url}/snapshots")
    checkup.check_destinations(settings)
    Snapshot(settings.snapshots, EXPIRED).note("input/rows", {})
    nightly.run(settings, AS_OF)
    assert published_rows(settings.warehouse) == local_plan
    [kept] = Folder(settings.snapshots, "snapshots").names()
    assert Folder(f"{settings.snapshots}/{kept}", "snapshots").names() == ["input"]
    assert (
        len(pickle.loads(pickle.dumps(Snapshot(settings.snapshots, kept))).read("input/items")) == 2
    )

    with before(stages, "pipeline_run", lambda *_: server.stop()), pytest.raises(StorageError):
        nightly.run(settings, AS_OF)
    runs = sql(settings.warehouse, "SELECT status, message, settings FROM runs ORDER BY started_at")
    assert [status for status, *_ in runs] == ["published", "failed"]
    assert "The folder snapshots = " in runs[1][1] and "s3cret" not in str(runs)


@pytest.mark.parametrize("server", ["S3"], indirect=True)
def test_a_mistyped_bucket_is_not_created(server, tmp_path):
    settings = settings_for(tmp_path, "s3://plnas/snapshots")
    for action in (checkup.check_destinations, lambda given: nightly.run(given, AS_OF)):
        with pytest.raises(OSError, match=r"s3://plnas.*bucket does not exist"):
            action(settings)
    assert sql(settings.warehouse, "SELECT status FROM runs") == [("failed",)]
    assert server.files.ls("") == ["plans"]


def test_a_folder_of_reports_is_sent_whole(server, tmp_path):
    write_folder({"summary": pd.DataFrame({"n": [1]})}, tmp_path / "local/backtest")
    reports = Folder(f"{server.url}/reports", "reports")
    for _ in range(2):
        reports.upload(tmp_path / "local")
    with reports.reading("backtest/summary.csv") as file:
        assert file.read() == b"n\n1\n"


def test_a_location_of_no_known_kind_is_a_wrong_setting():
    with pytest.raises(SettingsError, match="snapshots = s4://plans"):
        remove_expired("s4://plans", 7)


def test_a_snapshot_that_cannot_be_deleted_is_a_warning(local_plan):
    def night():
        if os.geteuid() == 0:  # Root may delete anything.
            os.seteuid(NOBODY)
        nightly.run(settings, AS_OF)

    with tempfile.TemporaryDirectory() as name:
        settings = settings_for(folder := Path(name), f"{name}/snapshots")
        Snapshot(settings.snapshots, EXPIRED).note("rows", {})
        for path, mode in (("", 0o777), ("snapshots", 0o777), (f"snapshots/{EXPIRED}", 0o555)):
            (folder / path).chmod(mode)
        assert exit_code(start(night)) == 0
        [(status, warnings)] = sql(settings.warehouse, "SELECT status, warnings FROM runs")
    assert status == "published" and f"{EXPIRED} could not be deleted" in warnings
