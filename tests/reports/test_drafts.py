import pandas as pd
import pytest

from planning import InputError, SettingsError
from planning.reports.drafts import Drafts, export_drafts
from planning.warehouse import Warehouse
from tests.warehouse.plans import MONDAY, TUESDAY, batch, publish


def line(item, supplier, location, **more):
    return {
        "item_id": item,
        "supplier_id": supplier,
        "location_id": location,
        "action": "order",
        "quantity": 24,
        "purchase_quantity": 2,
        "purchase_unit": "Dozen",
        "order_on": MONDAY,
        "expected_on": TUESDAY,
    } | more


LINES = [
    line("007", "S", "WH"),
    line("-B", "S", "WH", purchase_quantity=1.5),
    line("007", "S", "SHOP"),
    line("C", "T", "WH", review="It is ten times the usual."),
    line("C", "S", "WH", action="expedite"),
]


def ids(key, **more):
    names = sorted({line[key] for line in LINES})
    return [{key: name, "erp_id": str(number), **more} for number, name in enumerate(names, 1)]


ODOO_IDS = {
    "item_details": ids("item_id"),
    "supplier_details": ids("supplier_id"),
    "location_details": ids("location_id", company="1"),
}


@pytest.fixture
def export(tmp_path):
    def export(erp, lines=LINES, name="drafts.csv", with_review=False, **details):
        warehouse = Warehouse(f"sqlite:///{tmp_path / 'plans.db'}")
        warehouse.migrate()
        tables = {"purchase_recommendations": lines, **details}
        publish(warehouse, MONDAY, {table: [batch(table, rows)] for table, rows in tables.items()})
        return export_drafts(warehouse, erp, tmp_path / name, with_review), tmp_path / name

    return export


def test_odoo_gets_an_order_per_supplier_and_location_under_its_own_ids(export):
    drafts, path = export("odoo", **ODOO_IDS)
    assert drafts == Drafts(orders=2, lines=3, for_review=1)
    assert path.read_text().splitlines()[2:] == [
        "planning_20260302_1_2,1,1,2,2026-03-02 12:00:00,Plan of 2026-03-02,"
        "planning_20260302_1_2_1_1,1,1.5,2026-03-03 12:00:00",
        ",,,,,,planning_20260302_1_2_2_1,2,2,2026-03-03 12:00:00",
    ]


def test_erpnext_orders_keep_their_names_when_others_are_added(export):
    first = pd.read_csv(export("erpnext")[1], dtype=str)
    assert first["Item Code (Items)"].tolist() == ["007", "-B", "007"]
    assert first["Supplier"].isna().tolist() == [False, False, True]
    drafts, path = export("erpnext", LINES[::-1], with_review=True)
    assert drafts == Drafts(orders=3, lines=4, for_review=0)
    pd.testing.assert_frame_equal(pd.read_csv(path, dtype=str)[:3], first)


def test_transfers_get_a_file_of_their_own_which_never_outlives_its_plan(export):
    ends = {"from_location_id": "WH", "to_location_id": "SHOP", "expected_on": TUESDAY}
    moves = [{"item_id": item, "quantity": 5, **ends} for item in ("007", "-B", "C")]
    moves[2]["review"] = "It has never been counted."
    drafts, path = export("erpnext", [], transfer_recommendations=moves)
    path = path.with_name("drafts-transfers.csv")
    assert drafts == Drafts(0, 0, for_review=1, transfers=1, transfer_lines=2)
    assert path.read_text().splitlines()[2] == ",,,,007,5,2026-03-03,WH,SHOP"
    with pytest.raises(InputError, match="locations must give erp_transfer_id"):
        export("odoo", transfer_recommendations=moves, **ODOO_IDS)
    export("erpnext")
    assert len(path.read_text().splitlines()) == 1


@pytest.mark.parametrize("erp", ["odoo", "erpnext"])
def test_with_nothing_to_order_the_file_has_only_its_header(export, erp):
    drafts, path = export(erp, [])
    assert drafts == Drafts(0, 0, 0) and len(path.read_text().splitlines()) == 1


def test_what_cannot_be_exported_is_refused_with_the_remedy(export):
    with pytest.raises(InputError, match=r"none for 007.*items must give it as erp_id"):
        export("odoo")
    with pytest.raises(SettingsError, match="did you mean 'odoo'"):
        export("odo")
    with pytest.raises(SettingsError, match=r"end in \.csv"):
        export("odoo", name="drafts.xlsx")
