from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
import pytest

from planning.job import fitted, nightly
from planning.job.snapshot import Snapshot, new_folder, remove_expired
from planning.tables import INPUTS
from planning.tables.frames import conform
from tests.small_company import AS_OF, small_company, write_folder


@dataclass(frozen=True)
class Inner:
    names: np.ndarray
    text: str


@dataclass(frozen=True)
class Outer:
    inner: Inner | None
    absent: Inner | None
    count: int


def test_empty_tables_keep_their_types(tmp_path):
    snapshot, tables = Snapshot(str(tmp_path), "s"), {n: conform(t) for n, t in INPUTS.items()}
    snapshot.write("input", tables)
    for name, frame in tables.items():
        pd.testing.assert_frame_equal(snapshot.read(f"input/{name}"), frame)


def test_what_was_fitted_comes_back_whole(tmp_path):
    snapshot = Snapshot(str(tmp_path), "s")
    outer = Outer(Inner(np.array([["é", "b"]]), "tree"), None, 3)
    snapshot.write("work", {"pool": fitted.to_frame(outer)})
    back = fitted.from_frame(Outer, snapshot.read("work/pool"))
    assert (back.inner.names.tolist(), back.inner.text) == ([["é", "b"]], "tree")
    assert (back.absent, back.count, type(back.count)) == (None, 3, int)


def test_a_write_that_fails_leaves_the_old_file_and_no_other(tmp_path):
    snapshot = Snapshot(str(tmp_path), "s")
    snapshot.write("work", {"rows": pd.DataFrame({"n": [1]})})
    with pytest.raises(OSError, match="full"), snapshot.appending("work/rows") as append:
        append(pd.DataFrame({"n": [2]}))
        raise OSError("full")
    assert snapshot.read("work/rows")["n"].tolist() == [1]
    assert [path.name for path in (tmp_path / "s/work").iterdir()] == ["rows.parquet"]


def test_only_old_snapshots_expire(tmp_path):
    kept = {new_folder(date(2001, 1, 1), "abc"), "20010101_holiday_photos"}
    for name in (*kept, "20010101_as-of-2001-01-01_abc"):
        (tmp_path / name).mkdir()
    remove_expired(str(tmp_path), days=7)
    assert {path.name for path in tmp_path.iterdir()} == kept


def test_a_run_leaves_what_was_known_and_nothing_else(settings, tmp_path):
    write_folder(small_company(), tmp_path / "exports")
    nightly.run(settings, AS_OF.replace(day=1))
    (folder,) = (tmp_path / "snapshots").iterdir()
    assert [path.name for path in folder.iterdir()] == ["input"]
    assert pd.read_parquet(folder / "input/demand.parquet")["date"].max().day == 22
