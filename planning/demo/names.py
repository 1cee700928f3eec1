"""What the synthetic company sells, and the invented names of those it deals with."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.demo.history import pick


class Product(NamedTuple):
    """`per_line` is a typical sale, `box` the supplier's pack, `winter` the seasonal swing."""

    category: str
    code: str
    name: str
    sizes: str
    cost: float
    per_line: float
    box: int
    winter: float = 0.0


_PIPE = "1/4 in|3/8 in|1/2 in|3/4 in|1 in|1-1/4 in|1-1/2 in|2 in"
_BORE = "12 mm|17 mm|20 mm|25 mm|30 mm|35 mm|40 mm|50 mm"
_THREAD = "M6 x 20|M6 x 40|M8 x 30|M8 x 50|M10 x 40|M10 x 70|M12 x 50|M16 x 80"
_MICRON = "2 micron|5 micron|10 micron|25 micron|40 micron"
_VOLTS = "12 V|24 V|120 V|240 V"
_CAN = "1 L|4 L|5 L|10 L"

PRODUCTS = (
    Product("Bearings", "BRG", "Ball bearing, sealed", _BORE, 9, 4, 10),
    Product("Bearings", "BRG", "Pillow block", _BORE, 28, 3, 1),
    Product("Bearings", "BRG", "Shaft seal, nitrile", _BORE, 4, 5, 10),
    Product("Fasteners", "FST", "Hex bolt, zinc", _THREAD, 0.45, 40, 100),
    Product("Fasteners", "FST", "Socket screw, stainless", _THREAD, 0.8, 25, 50),
    Product("Filters", "FLT", "Fuel filter", _MICRON, 12, 5, 12),
    Product("Filters", "FLT", "Hydraulic filter", _MICRON, 31, 3, 6),
    Product("Fittings", "FIT", "Elbow, brass", _PIPE, 4.5, 8, 25),
    Product("Fittings", "FIT", "Hose clamp, stainless", _PIPE, 1.2, 14, 20),
    Product("Fittings", "FIT", "Quick coupler", _PIPE, 14, 4, 5),
    Product("Valves", "VLV", "Ball valve", _PIPE, 19, 3, 1),
    Product("Valves", "VLV", "Check valve", _PIPE, 26, 2, 1),
    Product("Pumps", "PMP", "Transfer pump", _VOLTS, 240, 1.5, 1),
    Product("Pumps", "PMP", "Pump seal kit", _BORE, 38, 2, 1),
    Product("Electrical", "ELC", "Relay, two-pole", _VOLTS, 11, 4, 10),
    Product("Electrical", "ELC", "Solenoid coil", _VOLTS, 34, 2, 1),
    Product("Lubricants", "LUB", "Gear oil 80W-90", _CAN, 24, 5, 4),
    Product("Safety", "SAF", "Nitrile gloves, pair", "S|M|L|XL", 2.4, 18, 12),
    Product("Heating", "HTG", "Burner nozzle", "0.50 gph|0.65 gph|0.85 gph|1 gph", 7, 6, 12, 0.7),
    Product("Heating", "HTG", "Ignition transformer", _VOLTS, 56, 2, 1, 0.7),
    Product("Irrigation", "IRR", "Impact sprinkler", _PIPE, 16, 6, 10, -0.8),
    Product("Irrigation", "IRR", "Foot valve with strainer", _PIPE, 22, 3, 1, -0.8),
)

BULK_ITEMS = pd.DataFrame(
    {
        "item_id": ["BLK-1001", "BLK-1002"],
        "description": ["Hydraulic oil AW 46, bulk litre", "Diesel exhaust fluid, bulk litre"],
        "unit_cost": [2.85, 0.62],
    }
)
"""The items that are delivered to customers' tanks."""

BRANDS = ("Arden", "Corvo", "Dunmore", "Halden", "Kestrel", "Marlow", "Norvik", "Tamarack")
BUYERS = ("A. Tremblay", "J. Okafor", "M. Chen")
SURNAMES = (
    "Abbott Ahmed Barlow Beaulieu Bergeron Brennan Campbell Carver Chen Costa Dalton Desai Dubois "
    "Ellis Farrell Fortin Gagnon Grant Haddad Hayes Holm Ingram Jansen Kaur Keller Kowalski "
    "Lalonde Larsen Lavoie MacLeod Mercer Moreau Murphy Nguyen Novak Okafor Olsen Patel Pelletier "
    "Quinn Reid Rossi Roy Santos Sinclair Sutton Tanaka Thibault Vance Walsh Weber Whitlock Young"
)
TRADES = (
    "Industrial Supply|Fluid Power|Manufacturing|Components|Distribution|& Sons|Wholesale|Parts"
)
ROADS = "Mill Rd|River Rd|Church St|Maple Ave|Ridge Rd|Station St|Lakeshore Dr|Quarry Rd|King St"


def surnames(rng: np.random.Generator, count: int) -> pd.Series:
    return pick(rng, SURNAMES.split(), count)


def firms(rng: np.random.Generator, count: int) -> list[str]:
    """Names of suppliers, all different until the surnames and trades run out."""
    names = [f"{surname} {trade}" for surname in SURNAMES.split() for trade in TRADES.split("|")]
    return np.resize(rng.permutation(names), count).tolist()
