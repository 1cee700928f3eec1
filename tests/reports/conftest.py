"""A small company whose names are full of formulas, markup and terminal codes."""

import pytest

from planning.warehouse import Warehouse
from tests.reports.published import company, publish


@pytest.fixture(scope="session")
def warehouse(tmp_path_factory):
    warehouse = Warehouse(f"sqlite:///{tmp_path_factory.mktemp('reports') / 'warehouse.db'}")
    publish(warehouse, company())
    return warehouse
