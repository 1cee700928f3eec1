import io
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import pytest

from planning.cli import main
from tests.small_company import AS_OF, small_company, with_rows, write_folder

RUN = ["run", "--as-of", str(AS_OF), "--source", "exports"]


@pytest.fixture
def planning(tmp_path, monkeypatch, capsys):
    """Run the command in an empty folder, for its exit status, stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(arguments))
        return stop.value.code, *capsys.readouterr()

    return call


def query(sql):
    with closing(sqlite3.connect("planning.db")) as connection:
        return connection.execute(sql).fetchall()


def test_help_imports_nothing_heavy():
    called = [sys.executable, "-X", "importtime", "-m", "planning", "--help"]
    done = subprocess.run(called, capture_output=True, text=True, check=True)
    assert "backfill" in done.stdout
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "pydantic", "sqlalchemy"}


def test_from_init_to_a_plan_that_can_be_read(planning):
    assert planning("init")[0] == 0
    write_folder(small_company(), Path("exports"))
    status, out, _ = planning("check", "--as-of", str(AS_OF))
    assert (status, out.splitlines()[-1]) == (0, "No faulty rows.")
    assert not Path("planning.db").exists()

    status, out, _ = planning("run", "--as-of", str(AS_OF), "--shards", "2")
    assert status == 0
    assert "2 lines to order" in out
    assert "007" in planning("explain", "007")[1]
    assert planning("explain", "nothing")[0] == 3
    for command, name in [("export", "plan.xlsx"), ("export", "plan.csv"), ("report", "plan.html")]:
        assert planning(command, "--out", name)[0] == 0
        assert Path(name).stat().st_size > 100


def test_init_starts_from_an_erp_and_overwrites_nothing(planning):
    planning("init", "here", "--erp", "odoo")
    assert "Odoo" in Path("here/sql/extract/demand.sql").read_text()
    assert list(Path("here/dags").glob("*.py"))
    Path("here/planning.toml").write_text("# mine")
    assert "Wrote 0 files" in planning("init", "here")[1]
    assert Path("here/planning.toml").read_text() == "# mine"
    assert "did you mean 'odoo'" in planning("init", "--erp", "odo")[2]


def test_check_says_what_to_mend_and_writes_the_data_docs(planning):
    tables = with_rows(small_company(), "item_suppliers", {"item_id": "[b]C", "supplier_id": "S"})
    tables["item_suppliers"]["lead_time_days"] = [7, -1, 3]
    write_folder(tables, Path("exports"))
    status, out, _ = planning("check", *RUN[1:], "--docs", "gx")
    assert status == 0
    for words in ("lead_time_range", "item_id=[b]C", "no offer", "2 rows to mend"):
        assert words in out
    assert "item_suppliers" in Path("gx/index.html").read_text()


def test_check_shows_how_files_were_understood_even_if_it_refuses_them(planning):
    tables = small_company()
    tables["demand"] = tables["demand"].rename(columns={"item_id": "SKU"}).assign(Rep="Ann")
    tables["stock"]["item_id"] = ["7", "Z"]
    tables["extra"] = tables.pop("item_suppliers")
    write_folder(tables, Path("exports"))
    Path("planning.toml").write_text("input.exact_ids = true")
    status, out, _ = planning("check", *RUN[1:])
    assert status == 3
    for words in ("item_id = 'SKU'", "Rep", 'input.files.item_suppliers = "extra.csv"'):
        assert words in out
    assert "stock.item_id: 2 of 2 values not in items: 7 (is it 007?), Z." in out


def test_refused_input_exits_3_and_the_last_plan_stands(planning):
    exports = write_folder(small_company(), Path("exports"))
    planning(*RUN)
    plan = query("SELECT * FROM current_purchase_recommendations")
    for content, cause in [
        ("item_id,date,quantity\n", "demand is empty"),
        ("item_id,date\nB,2026-01-01\n", "required column quantity"),
    ]:
        (exports / "demand.csv").write_text(content)
        status, _, error = planning(*RUN)
        assert (status, cause in error) == (3, True)
    (exports / "demand.csv").unlink()
    assert "demand is missing" in planning(*RUN)[2]
    assert planning(*RUN[:-1], "nowhere")[0] == 3
    assert query("SELECT * FROM current_purchase_recommendations") == plan != []
    assert query("SELECT count(*) FROM runs WHERE status = 'failed'") == [(4,)]


def test_an_unreachable_source_is_named_without_its_password(planning, tmp_path):
    status, _, error = planning(*RUN[:-1], f"postgresql://erp:s3cret@/erp?host={tmp_path}")
    assert status == 3
    assert "erp:***" in error and error.splitlines()[-1].startswith("Error: The source is unav")
    assert planning(*RUN[:-1], "unmounted", "--source-down-status", "75")[0] == 75
    Path("empty").mkdir()
    assert planning(*RUN[:-1], "empty", "--source-down-status", "75")[0] == 3
    failures = query("SELECT failure FROM runs ORDER BY started_at")
    assert failures == [("source_down",), ("source_down",), ("input",)]
    assert "s3cret" not in error + str(query("SELECT * FROM runs"))


@pytest.mark.parametrize(
    "arguments",
    [
        ["run"],
        ["run", "--as-of", "03/02/2026"],
        [*RUN, "--shards", "0"],
        [*RUN, "--config", "absent.toml"],
        ["study", "sensor", "--out", "out"],
        ["plan"],
    ],
)
def test_a_wrong_call_exits_2(planning, arguments):
    assert planning(*arguments)[0] == 2


def test_a_future_date_is_refused_unless_forced_and_can_be_withdrawn(planning):
    write_folder(small_company(), Path("exports"))
    slip = str(date.today() + timedelta(365))
    status, _, error = planning("run", "--as-of", slip, *RUN[3:])
    assert (status, "is in the future" in error) == (2, True)
    assert planning("withdraw", "--as-of", slip)[0] == 2
    assert not Path("planning.db").exists()

    assert planning("run", "--as-of", slip, *RUN[3:], "--force")[0] == 0
    assert f"planning withdraw --as-of {slip}" in planning(*RUN)[2]
    assert planning("withdraw", "--as-of", slip)[0] == 0
    assert query("SELECT DISTINCT as_of FROM current_reorder_points") == [(str(AS_OF),)]


def test_a_plan_whose_detail_has_expired_says_so_and_can_still_be_read(planning, monkeypatch):
    write_folder(small_company(), Path("exports"))
    monkeypatch.setenv("PLANNING_RETENTION__DETAIL_DAYS", "0")
    later = str(AS_OF + timedelta(1))
    assert planning(*RUN)[0] == planning("run", "--as-of", later, *RUN[3:])[0] == 0
    assert "detail has expired" in planning("withdraw", "--as-of", later)[1]
    [(item,)] = query("SELECT min(item_id) FROM current_reorder_points")
    for command in (
        ["report", "--out", "p.html"],
        ["export", "--out", "p.xlsx"],
        ["explain", item],
    ):
        assert planning(*command)[0] == 0


@pytest.mark.parametrize(
    ("warehouse", "status", "cause"),
    [
        ("planning.db", 2, "is no database URL"),
        ("sqlite:///no/such/folder.db", 1, "no/such is missing"),
        ("sqlite:///exports/items.csv", 1, "not a database"),
        ("postgresql://me:2024 Summer!@/plans?host={}", 1, "me:***@/plans"),
    ],
)
def test_check_says_that_the_warehouse_is_unusable(planning, tmp_path, warehouse, status, cause):
    tables = small_company()
    write_folder({"sites": tables["sites"], "items": tables["items"]}, Path("exports"))
    result = planning("check", *RUN[1:], "--warehouse", warehouse.format(tmp_path))
    assert (result[0], cause in result[2], "Summer" in result[2]) == (status, True, False)


def test_an_odd_folder_name_and_a_narrow_encoding(planning, monkeypatch):
    folder = Path("a?b %41 [c]::d")
    write_folder(small_company(), folder / "exports")
    (folder / "planning.toml").write_text('source = "exports"')
    config = ["--config", str(folder / "planning.toml")]
    assert planning(*RUN[:3], *config)[0] == 0
    assert list(Path().iterdir()) == [folder]
    assert (folder / "planning.db").exists() and list(folder.glob("snapshots/*/input"))

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", out := io.TextIOWrapper(io.BytesIO(), "cp1252"))
        assert planning("explain", "007", *config)[0] == 0
    out.seek(0)
    assert "007" in (text := out.read()) and "?" not in text


def test_the_demo_plans_today_and_spares_what_is_not_its_own(planning, monkeypatch):
    monkeypatch.setenv("PLANNING_WAREHOUSE", "sqlite:///real.db")
    status, out, _ = planning("demo", "--items", "60", "--sites", "8")
    assert (status, "Buying" in out, "Dispatch" in out) == (0, True, True)
    made = {path.name for path in Path("demo").iterdir()}
    assert made >= {"erp.db", "planning.toml", "planning.db", "report.html", "plan.xlsx"}
    assert not Path("real.db").exists()
    Path("demo/planning.toml").write_text("# mine")
    assert planning("demo")[0] == 2
