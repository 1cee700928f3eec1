-- Odoo: each warehouse's balance on every day on which it changed, summed from the moves.
-- What is to leave counts as backordered from the day it is due until the day it leaves.
WITH changes AS (
    SELECT products.item_id, warehouses.location_id, move.date, side.quantity AS moved, 0 AS owed
    FROM stock_move_line AS line
    JOIN stock_move AS move ON move.id = line.move_id
    JOIN products ON products.id = move.product_id
    CROSS JOIN LATERAL (
        VALUES (line.location_dest_id, line.quantity_product_uom),
               (line.location_id, -line.quantity_product_uom)
    ) AS side (place_id, quantity)
    JOIN places ON places.id = side.place_id
    JOIN warehouses ON warehouses.id = places.warehouse_id
    WHERE move.state = 'done'
    UNION ALL
    SELECT item_id, location_id, side.date, 0, side.quantity
    FROM issues
    CROSS JOIN LATERAL (
        VALUES (due_at, quantity), (CASE WHEN NOT is_pending THEN issues.date END, -quantity)
    ) AS side (date, quantity)
    WHERE is_pending OR due_at < issues.date
),

days AS (
    SELECT
        item_id, location_id, (date AT TIME ZONE 'UTC')::date AS date,
        sum(moved) AS moved, sum(owed) AS owed
    FROM changes
    GROUP BY 1, 2, 3
)

SELECT
    item_id,
    location_id,
    date,
    sum(moved) OVER so_far AS on_hand,
    sum(owed) OVER so_far AS backordered
FROM days
WHERE date < :as_of
WINDOW so_far AS (PARTITION BY item_id, location_id ORDER BY date)
