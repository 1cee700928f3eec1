"""Fixtures for what lies outside the checkout: public data and database servers."""

import os
import uuid
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import pytest
import sqlalchemy as sa

ROOT = Path(__file__).resolve().parent.parent
POSTGRES = os.environ.get("TEST_POSTGRES_URL", "postgresql+psycopg://root@127.0.0.1/postgres")
MARIADB = os.environ.get("TEST_MARIADB_URL", "mysql+pymysql://root@127.0.0.1/")


def absent(reason):
    """Skip for want of something outside the checkout. In CI nothing may be absent."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@contextmanager
def scratch_database(server):
    """The URL of a new database on `server`, which is dropped afterwards."""
    engine = sa.create_engine(server, isolation_level="AUTOCOMMIT", poolclass=sa.NullPool)
    name = f"planning_test_{uuid.uuid4().hex[:12]}"
    try:
        connection = engine.connect()
    except sa.exc.OperationalError:
        absent(f"no {engine.name} server answers at {engine.url}")
    with connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
        try:
            yield engine.url.set(database=name).render_as_string(hide_password=False)
        finally:
            force = " WITH (FORCE)" if engine.name == "postgresql" else ""
            connection.exec_driver_sql(f"DROP DATABASE {name}{force}")


@pytest.fixture
def postgres_url():
    with scratch_database(POSTGRES) as url:
        yield url


@pytest.fixture
def mariadb_url():
    with scratch_database(MARIADB) as url:
        yield url


@pytest.fixture(params=["sqlite", "postgresql"])
def warehouse_url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'warehouse.db'}"
    return request.getfixturevalue("postgres_url")


@pytest.fixture(params=["S3", "Sftp"])
def server(request, monkeypatch, tmp_path):
    """A file server on loopback."""
    if not all(map(find_spec, ("flask_cors", "moto", "paramiko", "s3fs"))):
        absent("the dev extra is not installed")
    from tests.faults import servers

    server = getattr(servers, request.param)(monkeypatch, tmp_path / "server")
    yield server
    server.stop()


@pytest.fixture(scope="session")
def public_data():
    """The folder `data`, or one that several clones share."""
    folders = [f for f in (ROOT / "data", ROOT.parent / "shared" / "data") if f.is_dir()]
    if not folders:
        absent("there is no folder `data` with the public data sets: see docs/data.md")
    return folders[0]
