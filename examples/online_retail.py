"""Plan the purchases of a real giftware wholesaler from its 541,909 raw invoice lines.

    python examples/online_retail.py out/retail

The lines are Daqing Chen's Online Retail data (UCI Machine Learning Repository). They go in
untouched, cancellations, postage and write-offs included: only their column names are mapped.
The data has no stock, suppliers or costs, so those are ASSUMED, and the orders show the method
at work rather than what that company should have bought.
"""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd

DATA = Path("data")
AS_OF = pd.Timestamp("2011-12-09")
"""The last day of the data, which ends at noon and so is not learned from."""
PRODUCT_CODE = r"[0-9]{5}|DCGS"
"""The other codes are postage, fees and vouchers. The run sets them aside as unknown items."""

ASSUMED_LEAD_DAYS = 14
ASSUMED_WEEKS_IN_STOCK = 13
COUNTED_WEEKS = 13
"""Stock is assumed for so many past weeks too, so that they can be backfilled."""
ASSUMED_COST_SHARE = 0.5
ASSUMPTIONS = (
    f"Assumed, not in the data: one supplier with a lead time of {ASSUMED_LEAD_DAYS} days, "
    f"as much in stock as sold in the last {ASSUMED_WEEKS_IN_STOCK} weeks, nothing on order, "
    f"and costs at {ASSUMED_COST_SHARE:.0%} of the median price."
)

SETTINGS = f"""\
# {ASSUMPTIONS}
timezone = "Europe/London"
source = "tables"
warehouse = "sqlite:///planning.db"

[input.columns.demand]
item_id = "StockCode"
date = "InvoiceDate"
order_id = "InvoiceNo"
"""


def assumed_tables(lines: pd.DataFrame) -> dict[str, pd.DataFrame]:
    lines = lines[lines["StockCode"].str.match(PRODUCT_CODE) & (lines["InvoiceDate"] < AS_OF)]
    lines = lines.rename(columns={"StockCode": "item_id"})
    priced = lines[lines["UnitPrice"] > 0]
    items = pd.DataFrame(index=pd.Index(lines["item_id"].unique(), name="item_id"))
    counted = [AS_OF - pd.Timedelta(weeks=weeks, days=1) for weeks in range(COUNTED_WEEKS)]
    latest, *earlier = (
        items.assign(date=day, on_hand=assumed_stock(priced, day)) for day in counted
    )
    # An earlier count of nothing would say that the item was sold out, which is not known.
    counts = [latest.fillna({"on_hand": 0}), *(count.query("on_hand > 0") for count in earlier)]
    return {
        "items": items.assign(
            description=priced.groupby("item_id")["Description"].last(),
            unit_cost=ASSUMED_COST_SHARE * priced.groupby("item_id")["UnitPrice"].median(),
        ),
        "item_suppliers": items.assign(supplier_id="ASSUMED", lead_time_days=ASSUMED_LEAD_DAYS),
        "stock": pd.concat(counts),
    }


def assumed_stock(lines: pd.DataFrame, day: pd.Timestamp) -> pd.Series:
    age = day - lines["InvoiceDate"].dt.normalize()
    recent = lines[age.dt.days.between(0, 7 * ASSUMED_WEEKS_IN_STOCK - 1)]
    return recent.groupby("item_id")["Quantity"].sum().clip(lower=0)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("out", type=Path, help="folder for the tables, settings and warehouse")
    parser.add_argument("--data", type=Path, default=DATA, help="see docs/data.md")
    arguments = parser.parse_args()
    folder = own if (own := arguments.data / "online_retail").is_dir() else arguments.data
    raw, tables = folder / "online_retail.parquet", arguments.out / "tables"
    if not raw.is_file():
        parser.error(f"there is no {raw}: name its folder with --data")

    tables.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(raw, tables / "demand.parquet")
    for name, table in assumed_tables(pd.read_parquet(raw)).items():
        table.to_csv(tables / f"{name}.csv")
    (arguments.out / "planning.toml").write_text(SETTINGS, encoding="utf-8")
    print(ASSUMPTIONS, file=sys.stderr)
    command = ["run", "--config", "planning.toml", "--as-of", f"{AS_OF:%Y-%m-%d}"]
    return subprocess.call([sys.executable, "-m", "planning", *command], cwd=arguments.out)


if __name__ == "__main__":
    sys.exit(main())
