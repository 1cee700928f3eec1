from pathlib import Path

import pytest

ERPNEXT = Path(__file__).with_name("erpnext")


@pytest.fixture
def erpnext_url(mariadb_url, execute):
    """A made-up company in tables that follow ERPNext's doctypes."""
    for script in ("schema.sql", "company.sql"):
        execute(mariadb_url, (ERPNEXT / script).read_text())
    return mariadb_url
