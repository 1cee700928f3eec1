import socket
import subprocess
import sys
from datetime import date

import pandas as pd
import pytest

from planning.errors import InputError, SettingsError, SourceError
from planning.settings import Settings
from planning.sources import open_source

DEMAND = """
    CREATE TABLE demand (item_id NUMERIC(20, 2), date DATE, quantity NUMERIC(12, 3), note TEXT);
    INSERT INTO demand VALUES (7, '2026-03-01', 1.25, 'a'), (8, '2026-03-02', 2, NULL),
        (9, NULL, 3, '')
"""
SELL_ONE_MORE = """
import sys, sqlalchemy
with sqlalchemy.create_engine(sys.argv[1]).begin() as connection:
    connection.exec_driver_sql("INSERT INTO demand (item_id) VALUES (10)")
"""


@pytest.fixture
def sqlite_url(tmp_path, execute):
    execute(url := f"sqlite:///{tmp_path / 'our erp #1.db'}", "PRAGMA journal_mode = WAL")
    return url


@pytest.fixture(params=["sqlite_url", "postgres_url", "mariadb_url"])
def erp(request, execute):
    execute(url := request.getfixturevalue(request.param), DEMAND)
    return url


@pytest.fixture
def queries(tmp_path):
    def queries(**texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.sql").write_text(text)
        return tmp_path

    return queries


def test_the_built_in_query_needs_no_optional_column_and_hides_no_row(erp, extract):
    demand = extract(erp, "demand")
    assert demand["item_id"].tolist() == ["7", "8", "9"]
    assert demand["quantity"].tolist() == [1.25, 2, 3]
    assert demand["date"][0] == pd.Timestamp("2026-03-01")
    assert demand["fault"][2] == "date is empty"


def test_an_absent_table_differs_from_an_empty_one(erp, execute, queries):
    execute(erp, "CREATE VIEW Items AS SELECT note AS item_id FROM demand WHERE 1 = 0")
    folder = queries(weather="-- A copy of ours\nSELECT *\nFROM weather;", demand="-- None here")
    with open_source(Settings(source=erp, queries=folder), date(2026, 3, 2)) as source:
        assert [source.read(name) for name in ("sites", "weather", "demand")] == [None] * 3
        assert [batch.to_dict("list") for batch in source.read("items")] == [{"item_id": []}]


def test_a_users_query_is_given_as_of(erp, extract, queries):
    query = """
        -- Don't bind this :as_of; nor the next.
        SELECT item_id AS sku, date, quantity, ':as_of -- 5%' AS order_id, 'X' AS status
        FROM demand WHERE date < :as_of AND :as_of > date;  /* done */
    """
    names = {"columns": {"demand": {"item_id": "SKU"}}, "statuses": {"demand": {"special": "x"}}}
    demand = extract(erp, "demand", queries=queries(demand=query), input=names)
    found = demand[["item_id", "order_id", "status"]]
    assert found.to_numpy().tolist() == [["7", ":as_of -- 5%", "special"]]


def test_a_failing_query_is_not_taken_for_an_absent_table(erp, extract, queries):
    with pytest.raises(InputError, match=r"receipts\.sql, failed: .*arrivals") as refusal:
        extract(erp, "receipts", queries=queries(receipts="SELECT * FROM arrivals"))
    assert not isinstance(refusal.value, SourceError)


def test_a_missing_column_is_named(erp, extract, queries):
    with pytest.raises(InputError, match="stock lacks the required column on_hand"):
        extract(erp, "stock", queries=queries(stock="SELECT * FROM demand"))


def test_a_query_cannot_write(erp, extract, queries):
    with pytest.raises(InputError, match=r"items\.sql, failed"):
        extract(erp, "items", queries=queries(items="DELETE FROM demand RETURNING item_id"))
    assert len(extract(erp, "demand")) == 3


def test_all_tables_are_read_as_of_one_moment(erp, execute, extract):
    execute(erp, "CREATE TABLE items (item_id TEXT)")
    with open_source(Settings(source=erp), date(2026, 3, 2)) as source:
        assert sum(map(len, source.read("items"))) == 0
        # From another process, because within one, two copies of SQLite ignore each other's locks.
        subprocess.run([sys.executable, "-c", SELL_ONE_MORE, erp], check=True)
        assert sum(map(len, source.read("demand"))) == 3
    assert len(extract(erp, "demand")) == 4


def test_batches_add_up_to_the_table(erp, monkeypatch):
    monkeypatch.setattr("planning.sources.databases.sqlite.BATCH_ROWS", 2)
    monkeypatch.setattr("planning.sources.databases.generic._BATCH_ROWS", 2)
    monkeypatch.setattr("planning.sources.databases.postgresql._BATCH_BYTES", 1)
    with open_source(Settings(source=erp), date(2026, 3, 2)) as source:
        batches = list(source.read("demand"))
    assert len(batches) > 1
    assert pd.concat(batches)["item_id"].tolist() == ["7", "8", "9"]


def test_sqlite_may_change_a_columns_type_on_any_row(sqlite_url, execute, extract, monkeypatch):
    monkeypatch.setattr("planning.sources.databases.sqlite.BATCH_ROWS", 2)
    execute(
        sqlite_url,
        """CREATE TABLE items (item_id, unit_cost, category);
        INSERT INTO items VALUES (1, 1, NULL), (2, NULL, NULL), (3.0, 0.1 + 0.2, NULL),
            ('007', 'free', 'late'), (9007199254740993, 0.1 + 0.2, 5), (6.5, '2.5', NULL)""",
    )
    items = extract(sqlite_url, "items")
    assert items["item_id"].tolist() == ["1", "2", "3", "007", "9007199254740993", "6.5"]
    assert items["unit_cost"].dropna().tolist() == [1, 0.1 + 0.2, 0.1 + 0.2, 2.5]
    assert items["category"].dropna().tolist() == ["late", "5"]
    assert '"free"' in items["fault"][3]


def test_sqlite_text_that_is_not_utf8_is_refused_by_column(sqlite_url, execute, extract):
    execute(sqlite_url, "CREATE TABLE items AS SELECT CAST(x'ff41' AS TEXT) AS item_id")
    with pytest.raises(InputError, match=r"item_id.*UTF-8"):
        extract(sqlite_url, "items")


def test_postgresql_types_arrive_as_they_are_meant(postgres_url, execute, extract):
    execute(
        postgres_url,
        """CREATE TYPE way AS ENUM ('delivery');
        CREATE TABLE sites AS SELECT 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'::uuid AS "Site ID",
            'delivery'::way AS direction, 5.1::real AS capacity, 1200.5::money AS reserve,
            'L'::char(4) AS unit, timestamptz '2026-03-02 02:00Z' AS closed_on;
        CREATE TABLE items AS SELECT 1 AS item_id, true AS whole_units,
            date 'infinity' AS discontinued_on""",
    )
    site = extract(postgres_url, "sites", timezone="America/Montreal").iloc[0]
    assert site[["site_id", "direction", "capacity", "reserve", "unit", "closed_on"]].tolist() == [
        *("a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11", "delivery", 5.1, 1200.5, "L"),
        pd.Timestamp("2026-03-01"),
    ]
    item = extract(postgres_url, "items").iloc[0]
    assert item["whole_units"]
    assert item["discontinued_on"] == pd.Timestamp("9999-12-31")


def test_mariadb_bits_and_zero_dates(mariadb_url, execute, extract):
    execute(
        mariadb_url,
        """CREATE TABLE items (item_id VARBINARY(9), whole_units BIT, discontinued_on DATE);
        INSERT INTO items VALUES ('007', 1, '0000-00-00'), ('8', 0, '2026-01-01')""",
    )
    items = extract(mariadb_url, "items")
    assert items["whole_units"].tolist() == [True, False]
    assert items["discontinued_on"].isna().tolist() == [True, False]
    assert items["fault"].isna().all()


@pytest.mark.parametrize("kind", ["DATETIME", "DATETIME(6)", "TIMESTAMP(3) NULL"])
def test_an_order_closed_on_a_zero_date_is_open(mariadb_url, execute, extract, kind):
    execute(
        mariadb_url,
        f"""CREATE TABLE purchase_orders (closed_on {kind}) SELECT 'P' AS order_id, 'A' AS item_id,
            'S' AS supplier_id, '2026-03-01' AS ordered_on, 5 AS quantity, 0 AS closed_on""",
    )
    orders = extract(mariadb_url, "purchase_orders")
    assert len(orders) == 1 and orders[["closed_on", "fault"]].isna().all(axis=None)


@pytest.mark.parametrize(
    ("server", "scheme"),
    [("postgres_url", "postgres"), ("mariadb_url", "mysql"), ("mariadb_url", "mariadb")],
)
def test_a_url_needs_no_driver_in_it(request, execute, extract, server, scheme):
    execute(url := request.getfixturevalue(server), DEMAND)
    assert len(extract(scheme + url[url.index("://") :], "demand")) == 3


@pytest.mark.parametrize(
    ("server", "query"),
    [
        ("mariadb_url", "# Ann's :as_of\nSELECT 'it\\'s -- #:as_of' AS item_id; # that's all"),
        ("postgres_url", "/* a /* b */ Ann's */ SELECT $$it's -- #:as_of$$ AS item_id -- end"),
        ("postgres_url", "SELECT $x$it's$x$ || E' -- #:as_of' AS item_id WHERE 1 # 2 = 3; -- '"),
        ("sqlite_url", "SELECT 'it''s -- #:as_of' AS item_id, 1 AS [Ann's]; -- end"),
    ],
)
def test_comments_and_quotes_are_read_as_the_database_reads_them(
    request, extract, queries, server, query
):
    items = extract(request.getfixturevalue(server), "items", queries=queries(items=query))
    assert items["item_id"].tolist() == ["it's -- #:as_of"]


def test_a_missing_sqlite_file_is_not_created(tmp_path, extract):
    with pytest.raises(SourceError, match=r"no SQLite file .*erp\.db"):
        extract(f"sqlite:///{tmp_path}/erp.db", "items")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("scheme", ["postgresql", "mysql+pymysql", "nosuch"])
def test_an_unreachable_source_is_named_without_its_password(scheme, extract):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # Held, but not listening.
        address = f"127.0.0.1:{ours.getsockname()[1]}/erp"
        with pytest.raises(InputError, match=address) as refusal:
            extract(f"{scheme}://ann:s3cret@{address}", "items")
    assert "s3cret" not in str(refusal.value)
    assert refusal.value.__suppress_context__


def test_a_misnamed_query_is_refused(sqlite_url, extract, queries):
    with pytest.raises(SettingsError, match="did you mean 'receipts'"):
        extract(sqlite_url, "items", queries=queries(reciepts="SELECT 1"))


def test_the_common_clause_serves_every_query_of_its_folder(
    warehouse_url, tmp_path, extract, execute
):
    execute(
        warehouse_url,
        "CREATE TABLE sites AS SELECT 'T' AS site_id, 'delivery' AS direction, 9 AS capacity",
    )
    queries = {
        "common": "-- Shared.\nWITH codes AS (SELECT 'A' AS code), sites AS (SELECT 1 AS other)",
        "items": "SELECT code AS item_id FROM codes",
        "suppliers": "with s AS (SELECT code || '!' AS supplier_id FROM codes) SELECT * FROM s",
    }
    (folder := tmp_path / "queries").mkdir()
    for name, query in queries.items():
        (folder / f"{name}.sql").write_text(query)
    read = [
        extract(warehouse_url, name, queries=folder) for name in ("items", "suppliers", "sites")
    ]
    assert [frame.iloc[0, 0] for frame in read] == ["A", "A!", "T"]
