-- ERPNext 15: each warehouse's balance on every day on which it changed.
-- What sales orders still await counts as backordered from the day it was due.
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
    SELECT
        line.item_code,
        line.warehouse,
        COALESCE(line.delivery_date, sale.transaction_date),
        0,
        (line.qty - line.delivered_qty) * line.conversion_factor
    FROM `tabSales Order Item` AS line
    JOIN `tabSales Order` AS sale ON sale.name = line.parent
    WHERE sale.docstatus = 1 AND sale.status NOT IN ('On Hold', 'Closed')
      AND line.qty > line.delivered_qty AND NOT line.delivered_by_supplier
),

days AS (
    SELECT changes.item_code, warehouse, date, SUM(moved) AS moved, SUM(owed) AS owed
    FROM changes
    JOIN `tabItem` AS item ON item.name = changes.item_code
    WHERE item.is_stock_item AND item.is_purchase_item AND date < :as_of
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
