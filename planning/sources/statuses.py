"""The words that common systems have for our statuses."""

import re

_CANCELLED = "canceled, void, voided, deleted, annulé, annulée, storniert, cancelado, anulado"
_USUAL = {
    "demand": {
        "cancelled": f"{_CANCELLED}, quote, quoted, quotation, quotation sent, estimate",
        "special": "special order, drop ship, dropship",
    },
    "purchase_orders": {
        "draft": "rfq, rfq sent, request for quotation, to approve, pending approval, "
        "awaiting approval, pending supervisor approval, unapproved, in review, entwurf, brouillon",
        "open": "released, approved, authorised, authorized, confirmed, acknowledged, issued, "
        "placed, ordered, on order, open order, purchase order, sent, submitted, outstanding, "
        "active, in progress, in transit, shipped, overdue, late, backorder, backordered, "
        "back order, back ordered, partial, partially received, partly received, part received, "
        "partially delivered, partially shipped, pending, pending receipt, awaiting delivery, "
        "not received, to receive, to receive and bill, pending billing partially received, "
        "offen, bestellt, ouvert, ouverte, abierto",
        "closed": "received, fully received, received in full, delivered, complete, completed, "
        "done, finished, fulfilled, fully billed, pending bill, pending billing, to bill, "
        "closed short, short closed, erledigt, abgeschlossen, geliefert, clôturé, cerrado",
        "cancelled": f"{_CANCELLED}, rejected",
    },
    "visits": {"done": "complete, completed, delivered, collected", "cancelled": _CANCELLED},
}
"""Words that may mean either of two are left out: an order can be billed before it arrives."""
SOLD = re.compile(
    r"(partially |partly )?(shipped|delivered|invoiced|billed|paid|fulfilled|dispatched|picked)"
    r"|posted|sold|sale|complete|completed|done|closed|open|confirmed|processing|ok|normal"
    r"|back ?order(ed)?|return|returned|refunded"
)
"""Statuses of demand lines that plainly count, and so need no word."""
_MEANINGS = {
    (table, word): status
    for table, statuses in _USUAL.items()
    for status, words in statuses.items()
    for word in words.split(", ")
}


def usual_status(table: str, word: str) -> str | None:
    """Our status for a word in lower case, if it is a usual one."""
    return _MEANINGS.get((table, re.sub(r"[\W_]+", " ", word).strip()))
