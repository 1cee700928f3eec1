import os
import shutil
import sqlite3
from contextlib import closing

import psycopg
import pytest
import sqlalchemy as sa

from tests.release.recorded import RELEASE


def restore(url, dump):
    url = sa.make_url(url)
    if url.get_backend_name() == "sqlite":
        with closing(sqlite3.connect(url.database)) as database:
            database.executescript(dump.read_text(encoding="utf-8"))
    else:
        with psycopg.connect(url.set(drivername="postgresql").render_as_string(False)) as database:
            database.execute(dump.read_text(encoding="utf-8"))


@pytest.fixture
def old_warehouse(warehouse_url):
    """The URL of a warehouse in which the release published two nights."""
    dialect = sa.make_url(warehouse_url).get_backend_name()
    restore(warehouse_url, RELEASE / f"warehouse.{dialect}.sql")
    return warehouse_url


@pytest.fixture
def old_folder(tmp_path, monkeypatch):
    """What the release's `planning init` wrote, with a source of the release's tables beside it."""
    folder = shutil.copytree(RELEASE / "init", tmp_path / "company")
    restore(f"sqlite:///{folder / 'erp.db'}", RELEASE / "source.sql")
    for name in [name for name in os.environ if name.startswith(("PLANNING_", "AIRFLOW"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PLANNING_CONFIG", str(folder / "planning.toml"))
    monkeypatch.setenv("PLANNING_SOURCE", f"sqlite:///{folder / 'erp.db'}")
    return folder
