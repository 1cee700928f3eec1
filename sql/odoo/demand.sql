-- Odoo: what left a warehouse for good, less what customers returned. Transfers between
-- warehouses, returns to vendors and drop shipments are no demand.
WITH lines AS (
    SELECT item_id, location_id, date, quantity, reference, picking_id
    FROM issues
    WHERE state = 'done' AND to_usage <> 'supplier' AND origin_returned_move_id IS NULL
       OR state = 'done' AND to_usage = 'customer'
    UNION ALL
    SELECT item_id, location_id, date, -quantity, reference, picking_id
    FROM arrivals
    WHERE state = 'done' AND from_usage = 'customer'
)

SELECT
    lines.item_id,
    (lines.date AT TIME ZONE 'UTC')::date AS date,
    lines.quantity,
    lines.location_id,
    lines.reference AS order_id,
    picking.partner_id AS customer_id
FROM lines
LEFT JOIN stock_picking AS picking ON picking.id = lines.picking_id
WHERE lines.date AT TIME ZONE 'UTC' < :as_of
