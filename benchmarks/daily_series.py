"""Real series, as usage by day (rows) and site (columns), for the fleets of `visits.py`."""

from pathlib import Path

import numpy as np
import pandas as pd

from examples import frankfurt_glass, hamilton_fuel
from planning.tanks.data import FleetData


def gifts(data: Path) -> pd.DataFrame:
    """A wholesaler's 120 most often sold items: one year, spiky, and rising to Christmas."""
    lines = pd.read_parquet(data / "online_retail" / "online_retail.parquet")
    lines = lines[(lines["Quantity"] > 0) & (lines["UnitPrice"] > 0)]
    day = lines["InvoiceDate"].dt.floor("D")
    daily = lines.groupby([day, "StockCode"])["Quantity"].sum().unstack(fill_value=0)
    often = (daily[:"2011-05-31"] > 0).sum().nlargest(120).index
    return daily[often].reindex(pd.date_range("2010-12-06", "2011-12-04"), fill_value=0)


def stores(data: Path) -> pd.DataFrame:
    """Every fifth store and product of VN2: seasonal, with no sale in four weeks of ten."""
    sales = pd.read_csv(data / "vn2" / "Week8_2024-06-03_Sales.csv.gz")
    return _on_one_weekday(sales.iloc[::5, 2:].to_numpy(float), "2021-04-12")


def parts(data: Path) -> pd.DataFrame:
    """A manufacturer's spare parts that sell in at least three weeks of ten: lumpy."""
    weekly = pd.read_parquet(data / "man" / "man.parquet").filter(like="-W").to_numpy(float)
    return _on_one_weekday(weekly[(weekly > 0).mean(axis=1) >= 0.3][::2], "2012-01-02")


def fuel(data: Path) -> pd.DataFrame:
    """The six busiest pairs of filling station and fuel, each invoice spread over its days."""
    invoices = hamilton_fuel.visits(data / "hamilton_fuel_stations")
    delivered = invoices.groupby(["date", "site_id"])["quantity"].sum().unstack().asfreq("D")
    totals = delivered[delivered.count().nlargest(6).index].cumsum().interpolate()
    return totals.diff()["2017-01-09":"2019-08-04"]


def glass(data: Path) -> pd.DataFrame:
    """Glass containers, by their cleaned sensors. A day with no reading counts as average."""
    tables = frankfurt_glass.clean_tables(frankfurt_glass.source_tables(data))
    usage = FleetData.of(tables, frankfurt_glass.AS_OF, frankfurt_glass.SETTINGS).sensors.usage
    days = pd.date_range(end=frankfurt_glass.AS_OF, periods=usage.shape[1] + 1)[:-1]
    daily = pd.DataFrame(usage.T, days)["2020-05-11":"2021-05-02"]
    daily = daily.loc[:, daily.isna().mean() < 0.1]
    return daily.fillna(daily.mean())


def _on_one_weekday(weekly: np.ndarray, monday: str) -> pd.DataFrame:
    """Each week's total falls on a random one of its first five days."""
    weekday = np.random.default_rng(0).integers(5, size=weekly.shape)
    daily = (weekly[..., None] * (weekday[..., None] == np.arange(7))).reshape(len(weekly), -1)
    return pd.DataFrame(daily.T, pd.date_range(monday, periods=daily.shape[1]))
