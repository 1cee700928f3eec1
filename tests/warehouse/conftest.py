import pytest

from planning.warehouse import Warehouse


@pytest.fixture
def warehouse(warehouse_url):
    warehouse = Warehouse(warehouse_url)
    warehouse.migrate()
    return warehouse
