from datetime import date

import pandas as pd
import pytest
import sqlalchemy as sa

from planning.settings import Settings
from planning.sources import open_source
from planning.sources.typed import typed
from planning.tables import INPUTS


@pytest.fixture
def extract():
    """Reads one table of a source as the nightly job does: typed, or None if it is absent."""

    def extract(source, name, **settings):
        settings = Settings(source=str(source), **settings)
        with open_source(settings, date(2026, 3, 2)) as opened:
            if (batches := opened.read(name)) is None:
                return None
            frames = [typed(INPUTS[name], batch, settings.timezone) for batch in batches]
        return pd.concat(frames, ignore_index=True)

    return extract


@pytest.fixture
def saved(tmp_path, extract):
    """Saves text or bytes as a table's file, and reads it back with the given `[input]`."""

    def saved(content, name="demand.csv", **input):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return extract(tmp_path, name.partition(".")[0], input=input)

    return saved


@pytest.fixture
def execute():
    """Runs statements, parted by semicolons, in a connection of their own."""

    def execute(url, script):
        with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
            for statement in filter(str.strip, script.split(";")):
                connection.exec_driver_sql(statement)

    return execute
