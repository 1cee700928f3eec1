-- Odoo 18: each warehouse's balance on every day on which it changed, summed from the moves.
-- A delivery that is still waiting counts as backordered from the day it was scheduled for.
WITH changes AS (
    SELECT move.product_id, move.date, side.location_id, side.quantity AS moved, 0 AS owed
    FROM stock_move_line AS line
    JOIN stock_move AS move ON move.id = line.move_id
    CROSS JOIN LATERAL (
        VALUES (line.location_dest_id, line.quantity_product_uom),
               (line.location_id, -line.quantity_product_uom)
    ) AS side (location_id, quantity)
    WHERE move.state = 'done'
    UNION ALL
    SELECT move.product_id, move.date, move.location_id, 0, move.product_qty
    FROM stock_move AS move
    JOIN stock_location AS destination
        ON destination.id = coalesce(move.location_final_id, move.location_dest_id)
    WHERE move.state NOT IN ('draft', 'done', 'cancel') AND destination.usage = 'customer'
),

days AS (
    SELECT
        coalesce(product.default_code, '#' || product.id) AS item_id,
        warehouse.code AS location_id,
        (changes.date AT TIME ZONE 'UTC')::date AS date,
        sum(changes.moved) AS moved,
        sum(changes.owed) AS owed
    FROM changes
    JOIN stock_location AS location ON location.id = changes.location_id
    JOIN stock_warehouse AS warehouse ON warehouse.id = location.warehouse_id
    JOIN product_product AS product ON product.id = changes.product_id
    JOIN product_template AS template ON template.id = product.product_tmpl_id
    WHERE location.usage = 'internal' AND template.is_storable AND template.purchase_ok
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
