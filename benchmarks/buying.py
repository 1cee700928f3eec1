"""Purchases replayed on real demand by the rules of `replays`, for what it does not print.

python -m benchmarks.buying fill-rate [PANEL ...]
python -m benchmarks.buying coverage [PANEL ...]
python -m benchmarks.buying noise [PANEL ...]
python -m benchmarks.buying shipments
"""

from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

import planning
from benchmarks.command import parser_with_data
from benchmarks.replays import panels, purchases

FILL_RATE = 0.95
RIVALS = {
    "auto": {},
    "negative_binomial": {"policy": "negative_binomial"},
    "negative_binomial on imapa": {"policy": "negative_binomial", "model": "imapa"},
    "order_up_to on sba": {"policy": "order_up_to", "model": "sba"},
}


def fill_rates(case: panels.Case, closing: np.ndarray) -> dict[str, float]:
    scored = np.arange(closing.shape[1]) >= (case.first + case.lead)[:, None]
    wanted = (case.demand * scored).sum(axis=1)
    served = wanted - (np.clip(-closing, 0, case.demand) * scored).sum(axis=1)
    return {
        "items alike": (case.weight * served).sum() / (case.weight * wanted).sum(),
        "all units": served.sum() / wanted.sum(),
    }


def fill_rate(data: Path, names: list[str]) -> pd.DataFrame:
    """Every item aims at the same fill rate."""
    columns = {}
    with (
        patch.object(panels, "TARGETS", [FILL_RATE]),
        patch.object(purchases, "score", fill_rates),
    ):
        for name in names or panels.CASES:
            case = panels.CASES[name](data)
            columns[name] = purchases.replay(
                case, purchases.product(case, service_measure="fill_rate")
            )
    return pd.DataFrame(columns)


def coverage(data: Path, names: list[str]) -> pd.DataFrame:
    """How often the coming period's demand left the published interval, at four dates a panel."""
    columns = {}
    for name in names or panels.CASES:
        case, shares = panels.CASES[name](data), []
        terms = {"period": case.period, "review_days": round(panels.DAYS[case.period])}
        for t in np.linspace(case.first, len(case.starts) - 1, 4).astype(int):
            tables = purchases.tables(case, t, np.zeros(len(case.demand)), 0 * case.demand)
            plan = planning.plan(tables, case.starts[t].date(), {"purchasing": terms})
            coming, demand = plan["forecasts"].groupby("item_id").first(), case.demand[:, t]
            shares.append([(demand < coming["low"]).mean(), (demand > coming["high"]).mean()])
        columns[name] = pd.Series(np.mean(shares, axis=0), ["under low", "over high"])
    return pd.DataFrame(columns)


def noise(data: Path, names: list[str]) -> pd.DataFrame:
    """The promoted panels with no calendar, and with one shuffled over items and weeks."""
    random, columns = np.random.default_rng(0), {}
    for name in names or panels.PROMOTED_CASES:
        case = panels.PROMOTED_CASES[name](data)
        shuffled = {
            kind: random.permutation(share.ravel()).reshape(share.shape)
            for kind, share in case.promotions.items()
        }
        given = (replace(case, promotions=calendar) for calendar in ({}, shuffled))
        blind, misled = (purchases.replay(each, purchases.product(each))["cost"] for each in given)
        columns[name] = {"none": blind, "noise": misled, "noise/none": misled / blind}
    return pd.DataFrame(columns)


def shipments(data: Path) -> pd.DataFrame:
    """Monthly shipments of health goods by item and country."""
    path = data / "scms/SCMS_Delivery_History_Dataset.csv.gz"
    lines = pd.read_csv(path, encoding_errors="replace")
    month = pd.to_datetime(lines["Scheduled Delivery Date"], format="%d-%b-%y").dt.to_period("M")
    shipped = lines.groupby(["Item Description", "Country", month])["Line Item Quantity"].sum()
    demand = shipped.unstack().reindex(columns=pd.period_range("2008-01", "2014-12", freq="M"))
    lead = 1 + np.arange(len(demand)) % 3
    case = panels.make_case("scms", "month", "2008-01-01", demand.fillna(0), lead, 24)
    results = {
        name: purchases.replay(case, purchases.product(case, **RIVALS[name])) for name in RIVALS
    }
    print(f"{len(case.demand):,} series")
    rows = {
        name: {"cost/auto": result["cost"] / results["auto"]["cost"], **result["service"]}
        for name, result in results.items()
    }
    return pd.DataFrame(rows).T


if __name__ == "__main__":
    parser = parser_with_data(__doc__)
    parser.add_argument("table", choices=["fill-rate", "coverage", "noise", "shipments"])
    parser.add_argument("panels", nargs="*")
    given = parser.parse_args()
    by_panel = {"fill-rate": fill_rate, "coverage": coverage, "noise": noise}.get(given.table)
    print((by_panel(given.data, given.panels) if by_panel else shipments(given.data)).round(3))
