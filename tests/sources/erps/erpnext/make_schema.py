"""Write schema.sql from ERPNext's doctype files: `python make_schema.py CHECKOUT_OF_ERPNEXT`.

It has the tables that the queries name, and of their fields those that the queries mention. So a
query that names a field which its doctype lacks fails the tests.
"""

import json
import re
import sys
import textwrap
from pathlib import Path

HERE = Path(__file__).parent
QUERIES = HERE.parents[3] / "sql/erpnext"

TEXT, NUMBER, COUNT = "VARCHAR(140)", "DECIMAL(21,9) NOT NULL DEFAULT 0", "INT NOT NULL DEFAULT 0"
TYPES = dict.fromkeys(("Data", "Link", "Dynamic Link", "Select", "Read Only"), TEXT)
TYPES |= dict.fromkeys(("Float", "Currency", "Percent"), NUMBER)
TYPES |= {
    "Int": COUNT,
    "Check": COUNT,
    "Date": "DATE",
    "Datetime": "DATETIME(6)",
    "Time": "TIME(6)",
}
EVERY_TABLE = {
    "name": TEXT,
    "creation": "DATETIME(6)",
    "modified": "DATETIME(6)",
    "docstatus": COUNT,
}
CHILD_TABLE = {"parent": TEXT, "parenttype": TEXT}
OF_THE_FRAMEWORK = {
    "Country": {"name": TEXT, "code": TEXT},
    "Singles": {"doctype": TEXT, "field": TEXT, "value": "TEXT"},
}


def columns(checkout, doctype, mentioned):
    folder = doctype.lower().replace(" ", "_")
    (path,) = checkout.glob(f"erpnext/*/doctype/{folder}/{folder}.json")
    declared = json.loads(path.read_text())
    fields = {
        field["fieldname"]: TYPES[field["fieldtype"]]
        for field in declared["fields"]
        if field["fieldname"] in mentioned and field["fieldtype"] in TYPES
    }
    return EVERY_TABLE | (CHILD_TABLE if declared.get("istable") else {}) | fields


def schema(checkout):
    queries = re.sub("--.*", "", "".join(path.read_text() for path in QUERIES.glob("*.sql")))
    version = re.search(r'__version__ = "(.+)"', (checkout / "erpnext/__init__.py").read_text())[1]
    yield f"-- Written by make_schema.py from the doctype files of ERPNext {version}."
    for doctype in sorted(set(re.findall("`tab(.+?)`", queries))):
        mentioned = set(re.findall(r"\w+", queries))
        fields = OF_THE_FRAMEWORK.get(doctype) or columns(checkout, doctype, mentioned)
        listed = " ".join(f"`{name}` {kind},".replace(" ", "~") for name, kind in fields.items())
        lines = textwrap.indent(textwrap.fill(listed[:-1], 96), "    ").replace("~", " ")
        yield f"CREATE TABLE `tab{doctype}` (\n{lines}\n);"


if __name__ == "__main__":
    (HERE / "schema.sql").write_text("\n".join(schema(Path(sys.argv[1]))) + "\n")
