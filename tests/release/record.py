"""Record what a release gives its users, with that release's own code.

    PYTHONPATH=CHECKOUT_OF_THE_RELEASE python tests/release/record.py FOLDER POSTGRESQL_URL

The PostgreSQL database must be empty. A recorded folder never changes.
"""

import os
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from datetime import date
from pathlib import Path

from interface import interface

from planning.cli import app
from planning.demo import write_demo

NIGHTS = ("2026-03-02", "2026-03-03")
LAST_MORNING = date(2026, 3, 4)
SHORTEN = """
DELETE FROM demand WHERE date < '2025-09-01';
DELETE FROM weather WHERE date < '2025-09-01';
DELETE FROM visits WHERE date < '2025-09-01';
DELETE FROM receipts WHERE order_id IN
    (SELECT order_id FROM purchase_orders WHERE ordered_on < '2025-09-01');
DELETE FROM purchase_orders WHERE ordered_on < '2025-09-01';
INSERT INTO readings (site_id, read_at, level) VALUES
    ('T-1003', '2026-02-27 06:00:00', 470), ('T-1003', '2026-02-28 06:00:00', 452),
    ('T-1003', '2026-03-01 06:00:00', 431), ('T-1003', '2026-03-03 06:00:00', 397);
INSERT INTO demand (item_id, date, quantity) VALUES ('NO-SUCH-ITEM', '2026-02-02', 1);
"""


def record(folder, postgres):
    app(["init", str(folder / "init")], standalone_mode=False)
    for erp in ("adventureworks", "erpnext", "odoo"):
        app(["init", erp, "--erp", erp], standalone_mode=False)
        (folder / erp).mkdir()
        for query in Path(erp, "sql/extract").iterdir():
            text = query.read_text()
            if text != (folder / "init/sql/extract" / query.name).read_text():
                (folder / erp / query.name).write_text(text)
    (folder / "interface.txt").write_text("".join(f"{fact}\n" for fact in sorted(interface())))

    write_demo(Path("erp.db"), items=8, sites=4, as_of=LAST_MORNING)
    (folder / "source.sql").write_text(sqlite_dump("erp.db", SHORTEN))
    for warehouse in ("sqlite:///planning.db", postgres):
        places = ["--source", "sqlite:///erp.db", "--warehouse", warehouse]
        for night in NIGHTS:
            app(["run", "--as-of", night, *places], standalone_mode=False)
    for dialect, dump in ("sqlite", sqlite_dump("planning.db")), ("postgresql", pg_dump(postgres)):
        dump = dump.replace(postgres, "postgresql:///warehouse").replace(f"{Path.cwd()}/", "")
        (folder / f"warehouse.{dialect}.sql").write_text(dump)


def sqlite_dump(path, first=""):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(first)
        return "".join(f"{statement}\n" for statement in database.iterdump())


def pg_dump(url):
    """Plain statements, without psql's own commands."""
    command = ["pg_dump", "--no-owner", "--no-privileges", "--inserts", url]
    dump = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return "".join(line for line in dump.splitlines(True) if not line.startswith("\\"))


if __name__ == "__main__":
    target = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        record(target, sys.argv[2])
