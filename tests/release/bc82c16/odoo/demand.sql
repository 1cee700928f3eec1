-- Odoo 18: what left a warehouse for a customer or for production, less what customers returned.
-- Transfers between warehouses and drop shipments are no demand. Odoo keeps its times in UTC.
SELECT
    coalesce(product.default_code, '#' || product.id) AS item_id,
    (move.date AT TIME ZONE 'UTC')::date AS date,
    line.quantity_product_uom * CASE origin.usage WHEN 'customer' THEN -1 ELSE 1 END AS quantity,
    warehouse.code AS location_id,
    move.reference AS order_id,
    picking.partner_id AS customer_id
FROM stock_move_line AS line
JOIN stock_move AS move ON move.id = line.move_id
JOIN stock_location AS origin ON origin.id = line.location_id
JOIN stock_location AS destination ON destination.id = line.location_dest_id
JOIN stock_warehouse AS warehouse
    ON warehouse.id = coalesce(origin.warehouse_id, destination.warehouse_id)
JOIN product_product AS product ON product.id = move.product_id
JOIN product_template AS template ON template.id = product.product_tmpl_id
LEFT JOIN stock_picking AS picking ON picking.id = move.picking_id
WHERE move.state = 'done' AND template.is_storable AND template.purchase_ok
  AND (origin.usage, destination.usage)
      IN (('internal', 'customer'), ('internal', 'production'), ('customer', 'internal'))
  AND move.date AT TIME ZONE 'UTC' < :as_of
