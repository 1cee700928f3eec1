"""One spoiled row leaves the other items alone, and is harmless to its own or else named."""

import numpy as np
import pytest

from tests.purchasing.spoiling import harm, healthy, plan, spoil, spoilings

TABLES = healthy()
WAYS = list(spoilings(TABLES))


@pytest.fixture(scope="module")
def right():
    return plan(TABLES)


def test_the_healthy_company_raises_no_doubt(right):
    assert len(right["purchase_recommendations"]) > 10
    assert right["purchase_recommendations"]["review"].isna().all()
    assert right["alerts"].empty


@pytest.mark.parametrize("place", range(0, len(WAYS), 4), ids=lambda place: str(WAYS[place]))
def test_one_spoiled_row(right, place):
    tables, about = spoil(TABLES, *WAYS[place], np.random.default_rng(place))
    prices = TABLES["items"].set_index("item_id")["unit_cost"]
    others_moved, off_in_silence = harm(right, plan(tables), about, prices)
    assert others_moved <= 0.05
    assert not off_in_silence
