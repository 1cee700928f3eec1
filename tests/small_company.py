"""A company small enough to reason about, for tests of the stages around the deciders."""

from datetime import date

import pandas as pd

AS_OF = date(2026, 3, 2)


def small_company(weeks=30):
    """Two items that sell every week and are out of stock, and a tank filled every ten days."""
    days = pd.date_range(end="2026-03-01", periods=weeks, freq="7D")
    return {
        "items": pd.DataFrame({"item_id": ["007", "B"], "unit_cost": 2.0}),
        "item_suppliers": pd.DataFrame(
            {"item_id": ["007", "B"], "supplier_id": "S", "lead_time_days": 7}
        ),
        "demand": pd.DataFrame(
            {"item_id": ["007", "B"] * weeks, "date": days.repeat(2), "quantity": [10, 3] * weeks}
        ),
        "stock": pd.DataFrame({"item_id": ["007", "B"], "date": days[-2], "on_hand": [10, 3]}),
        "sites": pd.DataFrame({"site_id": ["T"], "direction": "delivery", "capacity": 1000}),
        "visits": pd.DataFrame(
            {
                "site_id": "T",
                "date": pd.date_range(end="2026-02-27", periods=12, freq="10D"),
                "quantity": 500,
            }
        ),
    }


def with_rows(tables, name, *rows):
    return tables | {name: pd.concat([tables.get(name), pd.DataFrame(rows)], ignore_index=True)}


def write_folder(tables, folder):
    folder.mkdir(parents=True, exist_ok=True)
    for name, frame in tables.items():
        frame.to_csv(folder / f"{name}.csv", index=False)
    return folder
