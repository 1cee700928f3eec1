import numpy as np
import pandas as pd

from planning.progress import silent
from planning.settings import Settings
from planning.studies.backtest import purchases
from planning.studies.backtest.shelves import Market
from planning.studies.backtest.timeline import Timeline, clean_on
from planning.studies.backtest.transfers import within_stock
from tests.studies.test_backtest import START, on, replayed, shop, valid

DAYS = 21


def hub_and_shop():
    """The shop sells 2 a day and has 5. The hub has 25, and 6 more have just left it."""
    tables, item = shop(), {"item_id": "A"}
    sent = {"transfer_id": ["T"], "from_location_id": "hub", "to_location_id": "shop"}
    days = {"requested_on": on(-1), "shipped_on": on(-1), "received_on": on(1)}
    places = {"location_id": ["hub", "shop"]}
    return tables | {
        "demand": tables["demand"].assign(location_id="shop", quantity=2),
        "stock": pd.DataFrame({**item, **places, "date": on(-1), "on_hand": [25, 5]}),
        "locations": pd.DataFrame({**places, "supplied_by": [None, "hub"], "transfer_days": 2}),
        "transfers": pd.DataFrame({**item, **sent, **days, "quantity": 6}),
    }


def test_a_replayed_network_makes_and_loses_nothing_and_serves_its_shop():
    settings = Settings()
    tables, timeline = valid(hub_and_shop(), DAYS, settings), Timeline(START, DAYS, np.r_[0, 7, 14])
    market = Market.of(clean_on(tables, timeline.morning(DAYS), settings), timeline, settings)
    for shelves in purchases.replay(tables, market, np.array([25.0, 5]), settings, silent)[:2]:
        left = shelves.closing[:, -1].sum() + shelves.on_order.sum()
        assert left == 25 + 5 + 6 + shelves.ordered.sum() - 2 * DAYS
        assert shelves.ordered[0].any() and not shelves.ordered[1].any()
        assert len(shelves.transfers) >= 2 and shelves.closing.min() >= 0


def test_the_backtest_counts_transfers():
    totals = replayed(hub_and_shop(), 7).tables["summary"].query("segment == 'all'")
    transfers = totals.set_index("measure").loc["transfers"]
    assert (transfers["planned"], transfers["simple_rule"]) == (1, 1)


def test_a_shortage_is_shared_in_whole_units():
    sent = within_stock(np.array([6.0, 3, 4]), np.array([0, 0, 1]), np.array([5.0, 9]))
    assert sent.tolist() == [3, 1, 4]
