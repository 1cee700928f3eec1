"""Plans the next fuel delivery to eight filling stations, from their invoices alone.

Usage: python examples/hamilton_fuel.py OUT_DIR [--data DIR]

The invoices are real: a university course case from Hamilton, Ontario, 2017 to 2019
(github.com/ethanlyu12/Fuel-Dataset-Analysis). They are passed on with their faults, which the plan
lists in `data_issues`. These are assumptions, not data:

- An invoice names a station and a fuel, so a site is all of a station's tanks for that fuel.
- An invoice's date is the day of delivery, and each delivery leaves the tanks full.
- A quarter of the capacity is kept in reserve, and a truck needs a day's notice.
"""

import argparse
from pathlib import Path

import pandas as pd

from planning.cli import main

DATA = Path("data")
AS_OF = "2019-08-16"
RESERVE = 0.25
FUELS = {"G": "gasoline", "U": "gasoline", "P": "gasoline", "D": "diesel"}
SETTINGS = """\
timezone = "America/Toronto"
source = "source"
warehouse = "sqlite:///planning.db"

[tanks]
lead_time_days = 1
"""


def sites(folder: Path) -> pd.DataFrame:
    tanks = pd.read_csv(folder / "Tanks.csv.gz")
    stations = pd.read_csv(folder / "Locations.csv.gz", index_col="Gas Station Location")
    fuel = tanks["Tank Type"].map(FUELS).rename("fuel")
    pooled = tanks.groupby(["Tank Location", fuel])["Tank Capacity"].sum().reset_index()
    station = pooled["Tank Location"]
    return pd.DataFrame(
        {
            "site_id": station.astype(str) + "-" + pooled["fuel"],
            "name": station.map(stations["Gas Station Name"]) + ", " + pooled["fuel"],
            "direction": "delivery",
            "category": pooled["fuel"],
            "unit": "L",
            "capacity": pooled["Tank Capacity"],
            "reserve": RESERVE * pooled["Tank Capacity"],
        }
    )


def visits(folder: Path) -> pd.DataFrame:
    invoices = pd.read_csv(folder / "Invoices.csv.gz")
    station = invoices["Invoice Gas Station Location"].astype(str)
    return pd.DataFrame(
        {
            "site_id": station + "-" + invoices["Fuel Type"].map(FUELS),
            "date": pd.to_datetime(invoices["Invoice Date"], format="%m/%d/%Y"),
            "quantity": invoices["Amount Purchased"],
            "ticket_id": invoices["Invoice ID"].astype("Int64"),
        }
    )


def write_project(data: Path, out: Path) -> Path:
    """Write the source folder and the settings, and return the settings' path."""
    folder = data / "hamilton_fuel_stations"
    (out / "source").mkdir(parents=True, exist_ok=True)
    sites(folder).to_csv(out / "source" / "sites.csv", index=False)
    visits(folder).to_csv(out / "source" / "visits.csv", index=False)
    (out / "planning.toml").write_text(SETTINGS)
    return out / "planning.toml"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("out", type=Path, metavar="OUT_DIR")
    parser.add_argument("--data", type=Path, default=DATA, help="see docs/data.md")
    arguments = parser.parse_args()
    config = write_project(arguments.data, arguments.out)
    print("Assumed: invoices are deliveries that fill the tanks, and a quarter is kept in reserve.")
    main(["run", "--config", str(config), "--as-of", AS_OF])
