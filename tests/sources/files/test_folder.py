from datetime import date
from decimal import Decimal

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from planning.errors import InputError
from planning.tables.limits import MAX_FILE_BYTES

OFFERS = "item_id\tsupplier_id\tlead_time_days\nA\tV\t7\n"


def test_files_are_found_in_any_case_and_locks_are_passed_over(tmp_path, extract):
    (tmp_path / "Item Suppliers.TSV").write_text(OFFERS)
    (tmp_path / "~$Item Suppliers.xlsx").write_text("locked")
    assert extract(tmp_path, "item_suppliers")["lead_time_days"].tolist() == [7]
    assert extract(tmp_path, "items") is None


def test_two_files_for_one_table_are_refused(tmp_path, extract):
    (tmp_path / "Items.csv").touch()
    (tmp_path / "items.xlsx").touch()
    with pytest.raises(InputError, match=r"Items\.csv and items\.xlsx are both named after items"):
        extract(tmp_path, "items")


def test_a_table_in_an_unknown_format_is_not_taken_for_absent(saved):
    with pytest.raises(InputError, match=r"receipts\.xls cannot be read"):
        saved(b"", "receipts.xls")


def test_a_slip_in_an_optional_name_is_pointed_out(tmp_path, extract, caplog):
    (tmp_path / "purchse_orders.csv").touch()
    (tmp_path / "items.csv").write_text("item_id,Unit costs,colour\nA,1,red\n")
    extract(tmp_path, "items")
    assert "purchse_orders.csv is not read. If it holds purchase_orders" in caplog.text
    assert "'Unit costs', which is not read: is it unit_cost?" in caplog.text


def test_a_missing_folder_is_named(tmp_path, extract):
    with pytest.raises(InputError, match="exprots"):
        extract(tmp_path / "exprots", "items")


def test_a_file_past_the_limit_is_refused_unread(tmp_path, extract):
    with (tmp_path / "demand.csv").open("wb") as sparse:
        sparse.truncate(2 * MAX_FILE_BYTES)
    with pytest.raises(InputError, match="takes 32 GiB, and the limit for a file is 16 GiB"):
        extract(tmp_path, "demand")
    (tmp_path / "demand.csv").unlink()


def test_parquet_keeps_long_ids_decimals_and_its_columns_when_empty(tmp_path, extract):
    lines = {
        "Item ID": [2**53 + 1, None],
        "date": [date(2026, 1, 13), date(9999, 12, 31)],
        "quantity": [Decimal("1.250"), Decimal(10)],
    }
    pq.write_table(pa.table(lines), tmp_path / "demand.parquet")
    demand = extract(tmp_path, "demand")
    assert demand.loc[0, ["item_id", "date"]].tolist() == [
        str(2**53 + 1),
        pd.Timestamp(2026, 1, 13),
    ]
    assert demand["quantity"].tolist() == [1.25, 10]
    pq.write_table(pa.table(lines)[:0], tmp_path / "demand.parquet")
    assert extract(tmp_path, "demand").empty


def test_damaged_parquet_is_refused_by_name(saved):
    with pytest.raises(InputError, match=r"demand\.parquet is damaged"):
        saved(b"PAR1 cut short", "demand.parquet")
