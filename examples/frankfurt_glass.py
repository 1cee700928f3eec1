"""Plans the emptying of 77 glass containers in Frankfurt, from raw ultrasonic readings.

Usage: python examples/frankfurt_glass.py OUT_DIR [--data DIR] [--plot]

The readings are real and uncleaned: Frankfurter Entsorgungs- und Service GmbH, 2020 to 2021
(github.com/davidvblumenthal/GarbageGrowth_Forecasting). Each is the distance from the sensor down
to the glass. There are no tickets and no capacities, so these are assumptions:

- A container is as deep as the 99th percentile of its distances, and no less than the median one.
- It is full when the glass is 10 cm from the sensor. Levels are centimetres of glass.
- Trucks come from Monday to Saturday.

`--plot` draws the cleaned levels and the emptyings over the raw readings, in OUT_DIR/levels.pdf.
"""

import argparse
from datetime import date
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from planning import pipeline
from planning.cli import main
from planning.quality.log import IssueLog
from planning.settings import Settings
from planning.sources.known import known_on
from planning.tables import INPUTS
from planning.tables.frames import Frames, conform
from planning.tanks.data import FleetData
from planning.tanks.telemetry import Telemetry

DATA = Path("data")
AS_OF, TIMEZONE = date(2021, 5, 9), "Europe/Berlin"
HEADROOM_CM = 10
FURTHEST_CM = 190
"""The data's authors call longer distances errors."""
PLOTS_PER_PAGE = 8
SETTINGS = Settings(timezone=TIMEZONE)
CONFIG = f"""\
timezone = "{TIMEZONE}"
source = "source"
warehouse = "sqlite:///planning.db"
"""


def source_tables(data: Path) -> Frames:
    folder = data / "frankfurt_glass_sensors"
    places = pd.read_csv(folder / "Container_Locations.csv.gz", sep=";", encoding="cp1252")
    raw = pd.read_parquet(folder / "readings.parquet", columns=["deveui", "unix_time", "Height"])
    distance = raw["Height"].str.removesuffix(" cm").astype(float)
    depth = distance.where(distance <= FURTHEST_CM).groupby(raw["deveui"]).quantile(0.99)
    depth = np.fmax(depth, depth.median()).round()
    sites = {
        "site_id": places["Sensor"],
        "name": places["Location"] + ", " + places["Farbe"],
        "direction": "collection",
        "category": places["Farbe"],
        "unit": "cm",
        "capacity": places["Sensor"].map(depth) - HEADROOM_CM,
        "visit_days": "Mon,Tue,Wed,Thu,Fri,Sat",
    }
    readings = {
        "site_id": raw["deveui"],
        "read_at": pd.to_datetime(raw["unix_time"].astype("int64"), unit="ms", utc=True),
        "level": raw["deveui"].map(depth) - distance,
    }
    return {"sites": pd.DataFrame(sites), "readings": pd.DataFrame(readings)}


def write_project(tables: Frames, out: Path) -> Path:
    """Write the source folder and the settings, and return the settings' path."""
    (out / "source").mkdir(parents=True, exist_ok=True)
    for name, frame in tables.items():
        frame.to_parquet(out / "source" / f"{name}.parquet")
    (out / "planning.toml").write_text(CONFIG)
    return out / "planning.toml"


def clean_tables(tables: Frames) -> Frames:
    typed = {name: conform(INPUTS[name], tables.get(name)) for name in INPUTS}
    return pipeline.clean(known_on(typed, AS_OF, TIMEZONE), AS_OF, SETTINGS, IssueLog())


def plot_levels(tables: Frames, path: Path) -> None:
    fleet_data = FleetData.of(clean_tables(tables), AS_OF, SETTINGS)
    fleet, telemetry = fleet_data.fleet, fleet_data.sensors
    raw = tables["readings"].groupby("site_id")
    containers = enumerate(fleet.sites.iloc[telemetry.site].itertuples())
    with PdfPages(path) as pages:
        while page := list(islice(containers, PLOTS_PER_PAGE)):
            figure = Figure(figsize=(16, 11), layout="constrained")
            for axes, (row, site) in zip(figure.subplots(PLOTS_PER_PAGE), page, strict=False):
                _plot_container(axes, raw.get_group(site.site_id), telemetry, row)
                axes.set_title(f"{site.site_id}: {site.name}", fontsize=9, loc="left")
                axes.set(ylim=(-15, site.capacity + 15), ylabel="cm")
            figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper right")
            pages.savefig(figure, dpi=110)


def _plot_container(axes: Axes, raw: pd.DataFrame, telemetry: Telemetry, row: int) -> None:
    mornings = pd.date_range(end=AS_OF, periods=telemetry.used.shape[1], tz=TIMEZONE)
    emptied = mornings[:-1][telemetry.moved[row] > 0] + pd.Timedelta(hours=12)
    axes.plot(raw["read_at"], raw["level"], ".", ms=1, c="silver", rasterized=True, label="raw")
    axes.plot(mornings, telemetry.used[row], c="navy", lw=1, label="cleaned, each morning")
    axes.vlines(emptied, -15, 15, color="crimson", label="emptying")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("out", type=Path, metavar="OUT_DIR")
    parser.add_argument("--data", type=Path, default=DATA, help="see docs/data.md")
    parser.add_argument("--plot", action="store_true", help="also write OUT_DIR/levels.pdf")
    arguments = parser.parse_args()
    tables = source_tables(arguments.data)
    config = write_project(tables, arguments.out)
    if arguments.plot:
        plot_levels(tables, arguments.out / "levels.pdf")
    print(f"Assumed: each container's depth, and that it is full {HEADROOM_CM} cm from its sensor.")
    main(["run", "--config", str(config), "--as-of", AS_OF.isoformat()])
