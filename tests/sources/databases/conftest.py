import pytest
import sqlalchemy as sa


@pytest.fixture
def execute():
    """Runs statements, parted by semicolons, in a connection of their own."""

    def execute(url, script):
        with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
            for statement in filter(str.strip, script.split(";")):
                connection.exec_driver_sql(statement)

    return execute
