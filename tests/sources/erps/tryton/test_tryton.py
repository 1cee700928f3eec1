"""A real Tryton, which `make test` installs in an environment of its own."""

import json
import os
import subprocess
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pandas as pd
import pytest
import sqlalchemy as sa

from tests.conftest import POSTGRES, ROOT, absent, scratch_database
from tests.sources.erps.extraction import PLACE, Planned, extracted, not_all_zero, rows

HOME = Path(os.environ.get("TEST_TRYTON_HOME", ROOT / ".venv-tryton"))


@pytest.fixture(scope="module")
def tryton(tmp_path_factory):
    """The URL of its database, and its own figures."""
    if not (HOME / "bin/trytond-admin").exists():
        absent("Tryton is not installed: `make test` installs it")
    password = tmp_path_factory.mktemp("tryton") / "password"
    password.write_text("synthetic-admin")
    with scratch_database(POSTGRES) as url:
        address = sa.make_url(url).set(drivername="postgresql")
        uri = address.render_as_string(hide_password=False)
        variables = {"TRYTOND_DATABASE__URI": uri, "TRYTONPASSFILE": str(password), "TZ": "UTC"}

        def run(program, *arguments):
            command = [HOME / "bin" / program, *arguments]
            done = subprocess.run(
                command, env=variables, capture_output=True, text=True, timeout=1800
            )
            assert done.returncode == 0, done.stderr[-5000:]
            return done.stdout

        modules = ("-u", "sale", "purchase", "stock", "--activate-dependencies")
        run("trytond-admin", "-d", address.database, "--all", "--email", "a@example.com", *modules)
        yield (
            url,
            pd.DataFrame(json.loads(run("python", Path(__file__).with_name("company.py"), uri))),
        )


@pytest.fixture(scope="module")
def plan(tryton):
    tomorrow = datetime.now(UTC).date() + timedelta(days=1)
    return Planned(extracted(tryton[0], "tryton", tomorrow, "UTC"), tomorrow, "UTC")


def test_on_hand_and_the_forecast_are_trytons_own(tryton, plan):
    """Its forecast leaves out drafts, which have no moves yet."""
    ours = plan.figures()
    assert ours.pop(("QUOTATION", "WH")) == (0, 35, 0)
    forecasts = {
        place: (held, held + coming - going) for place, (held, coming, going) in ours.items()
    }
    assert forecasts == not_all_zero(tryton[1].set_index(PLACE))


def test_what_is_on_order_and_owed(plan):
    assert plan.figures() == {
        ("PART-RECEIVED", "WH"): (40, 60, 0),
        ("CANCELLED-LINE", "WH"): (0, 10, 0),
        ("QUOTATION", "WH"): (0, 35, 0),
        ("NO-ORDER", "WH"): (0, 80, 0),
        ("BOOKED", "WH"): (0, 0, 500),
        ("OWED", "WH"): (0, 0, 40),
        ("BY-DOZEN", "WH"): (0, 12, 0),
        ("IN-TRANSIT", "WH"): (285, 0, 60),
        ("IN-TRANSIT", "SHOP"): (15, 260, 0),
    }
    assert rows(plan.tables["sales_orders"], "item_id quantity") == ["BOOKED 500.0"]
    links = rows(plan.tables["locations"], "location_id supplied_by transfer_days")
    assert links == ["SHOP WH 2.0", "WH"]


def test_orders_come_in_the_purchase_unit_at_trytons_price(plan):
    (order,) = plan.ordered("BY-DOZEN").itertuples()
    assert order.quantity == 12 * order.purchase_quantity == order.value / 2
    (order,) = plan.ordered("PRICE-BREAK").itertuples()
    assert order.value == 6 * order.quantity
