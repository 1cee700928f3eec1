import pandas as pd
import pytest
from pydantic import ValidationError

from planning.errors import InputError
from planning.settings import Settings
from planning.sources.mapping import mapped
from planning.tables import INPUTS

ORDERS = INPUTS["purchase_orders"]


def test_columns_take_their_declared_names_and_the_rest_are_dropped():
    settings = Settings(input={"columns": {"purchase_orders": {"quantity": "Qty (base)"}}})
    frame = pd.DataFrame({" Order ID": ["P"], "QTY (BASE)": [12], "quantity": [1], 5: ["x"]})
    assert mapped(ORDERS, frame, settings).to_dict("list") == {"order_id": ["P"], "quantity": [12]}


@pytest.mark.parametrize(
    ("given", "expected"),
    [([" done", "open", None], ["closed", "open", ""]), ([4, 1, None], ["closed", "draft", ""])],
)
def test_statuses_are_mapped_from_words_or_codes(given, expected):
    settings = Settings(
        input={"statuses": {"purchase_orders": {"closed": ["Done", 4], "draft": 1}}}
    )
    statuses = mapped(ORDERS, pd.DataFrame({"Status": given}), settings)["status"]
    assert statuses.fillna("").tolist() == expected


def test_two_columns_for_one_are_refused():
    with pytest.raises(InputError, match="two columns for item_id: 'item_id' and 'Item ID'"):
        mapped(ORDERS, pd.DataFrame(columns=["item_id", "Item ID"]), Settings())


def test_a_mapping_to_no_column_is_refused_even_if_the_column_is_optional():
    settings = Settings(input={"columns": {"purchase_orders": {"due_on": "Promsied"}}})
    with pytest.raises(InputError, match=r"'Promsied'.*input\.columns\.purchase_orders\.due_on"):
        mapped(ORDERS, pd.DataFrame(columns=["Promised"]), settings)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"columns": {"demnad": {}}}, "did you mean 'demand'"),
        ({"columns": {"demand": {"quantiy": "Qty"}}}, "did you mean 'quantity'"),
        ({"statuses": {"visits": {"canceled": "X"}}}, "did you mean 'cancelled'"),
        ({"statuses": {"visits": {"done": "X", "empty": "x"}}}, "means both done and empty"),
        ({"encoding": "klingon"}, "Unknown encoding"),
    ],
)
def test_slips_in_the_settings_are_refused(given, message):
    with pytest.raises(ValidationError, match=message):
        Settings(input=given)
