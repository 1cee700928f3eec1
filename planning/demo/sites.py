"""Customers' tanks and their weather, with the hidden traits from which their usage follows."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from planning.demo.history import DAYS, FRIDAY, History, numbered, pick, worded
from planning.demo.names import BULK_ITEMS, ROADS, surnames


class Trade(NamedTuple):
    """`days` is how long a tank lasts; `heating` the share of usage that follows the cold."""

    category: str
    customer: str
    direction: str
    share: float
    capacity: int
    days: int
    heating: float = 0.0
    summer: float = 0.0
    weekend: float = 1.0
    bulk_item: int = -1


TRADES = (
    Trade("Heating oil", "residence", "delivery", 0.30, 900, 110, heating=0.88),
    Trade("Propane", "residence", "delivery", 0.15, 1500, 130, heating=0.75),
    Trade("Farm diesel", "Farms", "delivery", 0.12, 2200, 70, summer=0.6, weekend=0.7),
    Trade("Fleet diesel", "Haulage", "delivery", 0.08, 4500, 35, weekend=0.2),
    Trade("Hydraulic oil", "Machining", "delivery", 0.05, 1000, 80, weekend=0.1, bulk_item=0),
    Trade("Exhaust fluid", "Transport", "delivery", 0.05, 1200, 60, weekend=0.3, bulk_item=1),
    Trade("Used cooking oil", "Grill", "collection", 0.15, 600, 55, summer=0.2, weekend=1.5),
    Trade("Waste oil", "Auto Service", "collection", 0.10, 1100, 85, weekend=0.2),
)
AREAS = pd.DataFrame(
    {
        "area": ["Lakeshore", "Valley", "Highlands", "East"],
        "latitude": [44.88, 45.27, 45.29, 45.03],
        "longitude": [-76.22, -75.93, -76.42, -75.72],
        "mean_temperature": [8.0, 6.5, 4.5, 7.0],
        "visit_days": [None, "Mon-Fri", "Tue,Fri", "Mon-Fri"],
    }
)
DEPOT = {"latitude": 45.12, "longitude": -76.08}
SEASONAL_SWING = 14.5
HEATING_BELOW = 17.0
FIRST_SITE_NUMBER = 1001


def make_temperatures(rng: np.random.Generator, history: History) -> np.ndarray:
    """By area and day. The areas share their cold spells."""
    spells = lfilter([1], [1, -0.75], rng.normal(0, 2.6, DAYS))
    local = AREAS[["mean_temperature"]].to_numpy() + rng.normal(0, 0.8, (len(AREAS), DAYS))
    return (local + spells - SEASONAL_SWING * history.winter(np.arange(DAYS))).round(1)


def weather_table(temperatures: np.ndarray, history: History) -> pd.DataFrame:
    area, day = np.indices(temperatures.shape).reshape(2, -1)
    return pd.DataFrame(
        {
            "date": history.dates(day),
            "temperature": temperatures.ravel(),
            "area": worded(AREAS["area"], area),
        }
    )


def make_sites(rng: np.random.Generator, numbers: range) -> pd.DataFrame:
    count = len(numbers)
    trade = rng.choice(len(TRADES), count, p=[trade.share for trade in TRADES])
    area = rng.integers(len(AREAS), size=count)
    sites = pd.DataFrame(TRADES).iloc[trade].reset_index(drop=True)
    sites = sites.join(AREAS.iloc[area].reset_index(drop=True))
    address = numbered("", rng.integers(2, 990, count)) + " " + pick(rng, ROADS.split("|"), count)
    capacity = sites["capacity"] * rng.choice([0.5, 1, 1, 1, 2], count)
    return sites.assign(
        site_id=numbered("T-", FIRST_SITE_NUMBER + np.array(numbers)),
        name=surnames(rng, count) + " " + sites["customer"],
        address=address,
        unit="L",
        capacity=capacity,
        reserve=(capacity * np.where(sites["direction"] == "delivery", 0.1, 0.05)).round(-1),
        service_level=np.where(sites["category"] == "Fleet diesel", 0.98, np.nan),
        lead_time_days=np.where(sites["area"] == "Highlands", 2, np.nan),
        latitude=(sites["latitude"] + rng.normal(0, 0.05, count)).round(5),
        longitude=(sites["longitude"] + rng.normal(0, 0.07, count)).round(5),
        area_number=area,
        rate=capacity / sites["days"] * rng.lognormal(0, 0.3, count),
    )


def with_bulk_customers(sites: pd.DataFrame, among_first: int) -> pd.DataFrame:
    """Link the tanks of bulk fluids to their items."""
    item = sites["bulk_item"].where(sites.index < among_first, -1)
    return sites.assign(bulk_item=item, item_id=worded([*BULK_ITEMS["item_id"], None], item))


def daily_usage(
    rng: np.random.Generator, sites: pd.DataFrame, temperatures: np.ndarray, history: History
) -> np.ndarray:
    """By site and day: weather, season and weekday, times a slow drift and daily noise."""
    rate, heating, summer, weekend = (
        sites[[trait]].to_numpy() for trait in ("rate", "heating", "summer", "weekend")
    )
    days, shape = np.arange(DAYS), (len(sites), DAYS)
    cold = np.maximum(HEATING_BELOW - temperatures, 0)
    pattern = 1 - heating + heating * cold[sites["area_number"]] / cold.mean()
    pattern *= 1 - summer * history.winter(days)
    pattern *= np.where(history.weekday(days) > FRIDAY, weekend, 1) * 7 / (5 + 2 * weekend)
    drift = lfilter([1], [1, -0.98], rng.normal(0, 0.035 - 0.025 * heating, shape))
    return rate * pattern * np.exp(drift) * rng.gamma(9, 1 / 9, shape)
