-- ERPNext 15: each warehouse's balance on every day on which it changed.
-- What is still to leave counts as backordered from the day it was due.
WITH changes AS (
    -- From the balances, because a reconciliation sets one without giving a quantity.
    SELECT
        item_code,
        warehouse,
        posting_date AS date,
        qty_after_transaction - COALESCE(LAG(qty_after_transaction) OVER (
            PARTITION BY item_code, warehouse ORDER BY posting_date, posting_time, creation
        ), 0) AS moved,
        0 AS owed
    FROM `tabStock Ledger Entry`
    WHERE NOT is_cancelled
    UNION ALL
    SELECT item_code, warehouse, GREATEST(due_on, ordered_on), 0, quantity FROM bookings
    UNION ALL
    -- A count on the day of a rejection shows that those goods added nothing.
    SELECT line.item_code, line.warehouse, receipt.posting_date, 0, 0
    FROM `tabPurchase Receipt Item` AS line
    JOIN `tabPurchase Receipt` AS receipt ON receipt.name = line.parent
    WHERE receipt.docstatus = 1 AND line.rejected_qty <> 0
),

days AS (
    SELECT changes.item_code, warehouse, date, SUM(moved) AS moved, SUM(owed) AS owed
    FROM changes
    JOIN goods ON goods.item_code = changes.item_code
    JOIN stores ON stores.name = changes.warehouse
    WHERE date < :as_of
    GROUP BY changes.item_code, warehouse, date
)

SELECT
    item_code AS item_id,
    warehouse AS location_id,
    date,
    SUM(moved) OVER so_far AS on_hand,
    SUM(owed) OVER so_far AS backordered
FROM days
WINDOW so_far AS (PARTITION BY item_code, warehouse ORDER BY date)
