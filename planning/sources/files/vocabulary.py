"""What common systems call our tables and columns.

Names are compared as `terms` gives them: in any case and word order, and with the words of
`SYNONYMS` taken as one. So `item id` also stands for `Part No.`, `PRODUCT_CODE` and `Artikelnr`.
"""

import re
import unicodedata
from functools import lru_cache

SYNONYMS = {
    "id": "no nr num number code ref reference key nummer numero codigo",
    "item": "items product products part parts article articles material materials artikel "
    "produit articulo producto prod itm",
    "quantity": "qty qtys qnty quantities menge anzahl quantite qte cantidad aantal",
    "supplier": "suppliers vendor vendors vend supp lieferant lieferanten fournisseur "
    "fournisseurs proveedor leverancier",
    "customer": "cust client kunde kunden cliente",
    "date": "dt datum fecha",
    "order": "orders ord bestellung bestellungen commande commandes pedido",
    "po": "pos",
    "sku": "skus",
    "sales": "sale",
    "warehouse": "warehouses whse whs wh lager entrepot almacen",
    "location": "loc locations",
    "description": "desc descr bezeichnung designation descripcion",
    "minimum": "min",
    "received": "rcvd recd recvd",
    "backordered": "backorder backorders",
    "price": "prices preis prix precio",
    "weeks": "week wks",
    "months": "month",
    "line": "lines",
    "": "of the days jours tage dias usd eur gbp cad aud chf",
}

TABLE_NAMES = {
    "items": "item, sku, catalogue, catalog, item catalog, item catalogue, stock item",
    "suppliers": "supplier",
    "item_suppliers": "item supplier, supplier price, supplier item price, supplier pricelist, "
    "offers, lead times, supplier lead times, supplier catalog, supplier terms",
    "demand": "sales, sales history, demand history, item sales, sales transactions, invoices, "
    "invoice, sales invoices, shipments, usage, usage history, consumption, issues, ventes, "
    "ventas, verkaufe",
    "stock": "inventory, on hand, stock on hand, inventory on hand, stock levels, "
    "inventory levels, stock balance, stock balances, inventory balance, stock count, "
    "stock counts, stock status, stock summary, current stock, bestand, lagerbestand",
    "purchase_orders": "purchase order, po, open po, open purchase order, "
    "outstanding purchase order, outstanding po, on order, supplier order, purchases, purchase",
    "receipts": "receipt, goods receipts, goods received, purchase receipts, po receipts, grn",
    "sites": "site, tanks",
    "visits": "visit, tickets, delivery tickets",
    "readings": "reading, sensor readings, tank readings, telemetry",
    "locations": "warehouse",
    "promotions": "promotion, promo, promos, promo calendar, promotion calendar, campaigns",
    "closures": "closure, shutdowns, supplier closures, supplier shutdowns",
    "sales_orders": "open sales order",
    "transfers": "transfer order, stock transfers",
    "vehicles": "vehicle, trucks, lorries",
    "road_times": "drive times, driving times, travel times",
}
LEDGER_NAMES = (
    "ledger, item ledger, item ledger entries, stock ledger, inventory ledger, movements, "
    "stock movements, inventory movements, transactions, inventory transactions, "
    "stock transactions"
)
"""These hold `demand` only if a column says what kind each movement is."""

_ITEM = (
    "sku, sku id, item sku, variant sku | item id, stock id, inventory id, internal id | "
    "? item, item service"
)
_LISTED_ITEM = f"{_ITEM}, id"
"""In a list of items a bare `No.` is the item's. Among sales it would be the invoice's."""
_SUPPLIER = (
    "supplier id, supplier account, buy from supplier id | ? supplier, preferred supplier, "
    "primary supplier, default supplier, supplier name"
)
_LOCATION = (
    "warehouse id, location id, branch id, store id, depot id | "
    "? warehouse, branch, store, depot, plant | ? location"
)
_PURCHASE = (
    "po id, purchase order id, order id | ? po, purchase order, order, document id, "
    "purchasing document"
)
_LINE = "line id, po line, po line id, order line, order line id | ? line"
_SITE = "site id, tank id, container id | ? tank, site, container"
_STARTS = "start date, start, starts, from date, from, valid from, first day"
_ENDS = "end date, end, ends, to date, to, until, valid to, valid until, last day"
_COST = "unit cost, cost price, purchase price, purchase cost, buy price, cost per unit"

HEADERS = {
    "items": {
        "item_id": _LISTED_ITEM,
        "description": "item description | item name | name, title, item",
        "category": "item category, item group, item category id | family, item family, group",
        "unit_cost": f"{_COST}, prix d achat, ek preis | standard cost | "
        "average cost, avg cost | last cost | cost",
        "discontinued_on": "discontinued date, end life",
        "shelf_life_days": "shelf life in days | shelf life",
        "replaced_by": "successor, superseded by, replacement",
    },
    "suppliers": {
        "supplier_id": "supplier id, supplier account | id | ? supplier, supplier name, name",
        "name": "supplier name, company name | supplier",
        "min_order_value": "minimum order value, minimum order amount, mov",
        "country": "country id",
    },
    "item_suppliers": {
        "item_id": _LISTED_ITEM,
        "supplier_id": _SUPPLIER,
        "lead_time_days": "lead time, lead time in, lead, lt, supplier lead time, delivery time, "
        "delivery lead time, purchase lead time, lead time calculation, planned delivery time, "
        "lieferzeit, delai, lead time weeks, lead time in weeks, lead weeks, lt weeks, "
        "lead time months, lead time in months",
        "unit_price": f"supplier price, direct unit cost | {_COST} | cost | price, net price",
        "min_order_qty": "moq, minimum order quantity, minimum purchase quantity | "
        "minimum quantity, minimum order, mindestmenge",
        "order_multiple": "order multiple, order quantity multiple, order increment, multiple, "
        "rounding value | pack size, pack quantity, case pack, case quantity, case size",
        "purchase_unit": "purchase uom, purchasing uom, order unit",
        "preferred": "primary, default, is preferred, is primary",
    },
    "demand": {
        "item_id": _ITEM,
        "date": "date | order date, date ordered | sales date, date sold, transaction date, "
        "trans date, txn date, posting date, movement date, issue date | ship date, "
        "shipment date, date shipped | invoice date | document date, delivery date | "
        "? day, months, period, weeks",
        "quantity": "quantity, quantity sold, units sold, sales quantity, demand quantity, "
        "demand, usage | quantity ordered, order quantity | quantity shipped, ship quantity, "
        "quantity delivered, quantity issued, quantity out | quantity invoiced, "
        "invoice quantity | ? units, sold",
        "location_id": _LOCATION,
        "order_id": "order id, sales order id, sales order, so id | invoice id, invoice | "
        "document id",
        "customer_id": "customer id | customer, customer name",
        "status": "order status, line status",
        "movement": "movement type, entry type, transaction type, trans type, txn type | "
        "voucher type, document type, doc type | type, transaction",
    },
    "stock": {
        "item_id": _LISTED_ITEM,
        "date": "date, as, as at, as date, count date, date counted, stock date, snapshot date, "
        "report date, export date, balance date, inventory date",
        "on_hand": "on hand, quantity on hand, stock on hand, units on hand, qoh, soh, in stock, "
        "quantity in stock, current stock, physical stock, actual quantity, stock quantity, "
        "stock level, closing stock, closing balance, balance quantity, inventory quantity, "
        "quantite en stock, unrestricted, bestand, lagerbestand | "
        "? stock, inventory, quantity, balance | available, quantity available, available stock",
        "location_id": _LOCATION,
        "backordered": "backordered, quantity backordered, on backordered, back order, "
        "back ordered, back order quantity, quantity on backordered",
        "bin": "bin id, bin location, shelf, rack, storage bin, lagerplatz | location",
        "lot": "lot id, lot serial id",
        "batch": "batch id",
        "serial": "serial id",
    },
    "purchase_orders": {
        "order_id": _PURCHASE,
        "item_id": _ITEM,
        "ordered_on": "order date, date ordered, po date, purchase order date | "
        "document date, confirmation date | date created, created on | ? date, ordered on",
        "quantity": "quantity, quantity ordered, order quantity, po quantity | ? ordered",
        "location_id": _LOCATION,
        "supplier_id": _SUPPLIER,
        "due_on": "promised date, promise date, promised receipt date, confirmed date | due date, "
        "due, expected date, expected receipt date, expected delivery, expected delivery date, "
        "expected arrival, eta | delivery date, required by, required date, need by date",
        "status": "line status | po status, order status, state",
        "closed_on": "closed date, close date",
        "line_id": _LINE,
        "received": "received, quantity received, received to date",
        "outstanding": "quantity outstanding, open quantity, quantity remaining, remaining, "
        "quantity due, balance quantity, quantity pending",
    },
    "receipts": {
        "order_id": _PURCHASE,
        "item_id": _ITEM,
        "received_on": "receipt date, date received | posting date, delivery date | ? date",
        "quantity": "quantity, quantity received, receipt quantity | ? received",
        "line_id": _LINE,
        "location_id": _LOCATION,
    },
    "sites": {
        "site_id": _SITE,
        "capacity": "tank capacity, tank size | ? size",
        "name": "site name | customer name, customer",
        "latitude": "lat",
        "longitude": "lon, lng, long",
    },
    "visits": {
        "site_id": _SITE,
        "date": "date, delivery date, visit date, collection date, ticket date, service date",
        "quantity": "quantity, quantity delivered, quantity collected, volume | "
        "? litres, liters, gallons, delivered",
    },
    "readings": {
        "site_id": _SITE,
        "read_at": "timestamp, date time, reading time, reading date | ? date",
        "level": "tank level, volume | ? reading",
    },
    "weather": {"date": "day", "temperature": "mean temperature, mean temp, avg temp | ? temp"},
    "overrides": {"item_id": _ITEM, "location_id": _LOCATION},
    "promotions": {
        "item_id": _ITEM,
        "starts_on": f"{_STARTS}, promo start",
        "ends_on": f"{_ENDS}, promo end",
        "location_id": _LOCATION,
        "kind": "promo type, promotion type, mechanic | type",
        "discount": "discount %, discount percent, discount pct, % off, percent off",
    },
    "closures": {
        "starts_on": f"{_STARTS}, closed from",
        "ends_on": f"{_ENDS}, closed to, closed until",
        "supplier_id": _SUPPLIER,
        "location_id": _LOCATION,
    },
    "sales_orders": {
        "order_id": "sales order id, so id, order id | ? sales order, order",
        "item_id": _ITEM,
        "ordered_on": "order date, date ordered | ? date",
        "due_on": "due date, ship date, promised date, required date | delivery date",
        "line_id": _LINE,
        "quantity": "quantity outstanding, open quantity | quantity, quantity ordered",
        "location_id": _LOCATION,
        "customer_id": "customer id | customer",
    },
    "locations": {
        "location_id": _LOCATION,
        "name": "warehouse name, location name",
        "latitude": "lat",
        "longitude": "lon, lng, long",
    },
    "vehicles": {
        "vehicle_id": "truck id, lorry id | truck, vehicle, lorry | ? registration, id",
        "capacity": "truck capacity, vehicle capacity, payload",
        "location_id": "depot id, depot",
    },
    "road_times": {
        "from_id": "from, origin id, origin",
        "to_id": "to, destination id, destination",
        "minutes": "drive minutes, travel minutes, duration minutes",
        "km": "distance km, kilometres, kilometers",
    },
}
"""By table and column. Bars part the ranks, best first. A rank after `?` is only a last resort,
so that passing it over is not worth a word."""

_MEANING = {word: term for term, words in SYNONYMS.items() for word in words.split()}
_LISTED = [*TABLE_NAMES.values(), *(text for table in HEADERS.values() for text in table.values())]
_WORDS = {*_MEANING, *re.findall("[a-z]+", " ".join(_LISTED))}
_KNOWN_WORD = re.compile("|".join(sorted(_WORDS, key=lambda word: (-len(word), word))))


@lru_cache(maxsize=4096)
def terms(name: str) -> tuple[str, ...]:
    """The words of a header or a file's name, sorted, each replaced by its usual synonym."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name)).replace("#", " id ")
    plain = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold().replace("p.o.", "po ")
    words = []
    for run in re.findall(r"[^\W\d_]+|\d+|%", plain):
        pieces = _KNOWN_WORD.findall(run)  # as in QTYONHAND
        words += pieces if "".join(pieces) == run else [run]
    return tuple(sorted(filter(None, {_MEANING.get(word, word) for word in words})))


def listed(names: str) -> set[tuple[str, ...]]:
    """The terms of each name in a list parted by commas."""
    return {terms(name) for name in names.split(",")}
