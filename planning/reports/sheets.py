"""The columns of each sheet of the workbook."""

from typing import NamedTuple


class Field(NamedTuple):
    column: str
    heading: str
    width: int
    style: str = "text"


_SUPPLIER = (Field("supplier_id", "Supplier", 12), Field("supplier_name", "Supplier name", 26))
_ITEM = (
    Field("item_id", "Item", 14),
    Field("description", "Description", 34),
    Field("location_id", "Location", 11),
)
_VALUE, _ORDER_ON = Field("value", "Value", 13, "money"), Field("order_on", "Order on", 16, "date")
_QUANTITY = Field("quantity", "Quantity", 11, "quantity")
_WHY = (Field("priority", "Priority", 10, "count"), Field("reason", "Reason", 130))
_RISK = (
    Field("stockout_risk", "Risk", 8, "share"),
    Field("runs_out_on", "Runs out on", 16, "date"),
)
_REVIEW = Field("review", "Review", 60)
ORDERS = (
    *_SUPPLIER,
    *_ITEM,
    _QUANTITY,
    Field("purchase_quantity", "Purchase quantity", 12, "quantity"),
    Field("purchase_unit", "Purchase unit", 12),
    Field("unit_price", "Unit price", 11, "price"),
    _VALUE,
    _ORDER_ON,
    Field("expected_on", "Expected on", 16, "date"),
    *_RISK,
    _REVIEW,
    *_WHY,
)
EXPEDITES = (
    *_SUPPLIER,
    Field("order_id", "Order", 14),
    *_ITEM,
    _QUANTITY,
    _VALUE,
    Field("expected_on", "Needed on", 16, "date"),
    *_RISK,
    _REVIEW,
    *_WHY,
)
TRANSFERS = (
    Field("from_location_id", "From", 12),
    Field("to_location_id", "To", 12),
    *_ITEM[:2],
    _QUANTITY,
    _VALUE,
    Field("expected_on", "Expected on", 16, "date"),
    _RISK[0],
    _REVIEW,
    *_WHY,
)
VISITS = (
    Field("visit_on", "Visit on", 16, "date"),
    Field("site_id", "Site", 12),
    Field("name", "Name", 30),
    Field("area", "Area", 12),
    Field("vehicle_id", "Truck", 12),
    Field("route_status", "Route", 11),
    Field("direction", "Direction", 12),
    Field("quantity", "Quantity", 11, "estimate"),
    Field("unit", "Unit", 8),
    Field("level", "Level", 11, "estimate"),
    Field("capacity", "Capacity", 11, "estimate"),
    Field("due_on", "Due on", 16, "date"),
    Field("limit_on", "Limit on", 16, "date"),
    Field("risk", "Risk", 8, "share"),
    Field("basis", "Basis", 11),
    *_WHY,
)
ROUTES = (
    Field("route_on", "Day", 16, "date"),
    Field("vehicle_id", "Truck", 14),
    Field("location_id", "Depot", 12),
    Field("trips", "Trips", 7, "count"),
    Field("stops", "Stops", 7, "count"),
    Field("quantity", "Quantity", 11, "estimate"),
    Field("km", "km", 9, "count"),
    Field("hours", "Hours", 8, "estimate"),
    Field("shift_hours", "Shift", 8, "estimate"),
)
RUN_SHEET = (
    Field("route_on", "Day", 16, "date"),
    Field("vehicle_id", "Truck", 12),
    Field("trip", "Trip", 5, "count"),
    Field("trip_load", "Trip total", 9, "estimate"),
    Field("stop", "Stop", 5, "count"),
    Field("arrival", "After start", 7, "time"),
    Field("km", "km", 6, "estimate"),
    Field("site_id", "Site", 11),
    Field("name", "Name", 30),
    Field("address", "Address", 26),
    Field("direction", "Direction", 11),
    Field("product", "Product", 14),
    Field("quantity", "Quantity", 10, "estimate"),
    Field("unit", "Unit", 5),
    Field("reason", "Reason", 80),
)
ALERTS = (
    Field("kind", "Kind", 24),
    Field("subject_id", "Item, site or supplier", 16),
    Field("name", "Name", 30),
    Field("location_id", "Location", 11),
    Field("message", "Message", 150),
)
SURPLUS = (
    Field("kind", "Kind", 10),
    *_ITEM,
    *_SUPPLIER,
    Field("order_id", "Order", 14),
    _QUANTITY,
    _VALUE,
    Field("needed_on", "Needed on", 16, "date"),
    Field("reason", "Reason", 110),
)
CURVE = (
    Field("service_level", "Overall service", 10, "fine share"),
    Field("stock_value", "Stock value", 16, "money"),
    Field("yearly_cost", "Yearly cost", 16, "money"),
    Field("yearly_orders", "Order lines a year", 12, "count"),
)
SCORECARD = (
    Field("label", "Measure", 32),
    Field("week_start", "Week of", 16, "date"),
    Field("promised", "Promised", 11, "ratio"),
    Field("achieved", "Achieved", 11, "ratio"),
    Field("subjects", "Items or sites", 11, "count"),
)
_RULE = (Field("table_name", "Table", 16), Field("rule", "Rule", 22))
SET_ASIDE = (*_RULE, Field("row_key", "Row", 70), Field("message", "Why", 90))
RULES = (
    *_RULE,
    Field("action", "What was done", 12),
    Field("rows", "Rows", 10, "count"),
    Field("example", "For example", 150),
)
SUPPLIERS = (
    *_SUPPLIER,
    Field("lines", "Lines", 9, "count"),
    _VALUE,
    _ORDER_ON,
    Field("to_review", "To review", 9, "count"),
)
