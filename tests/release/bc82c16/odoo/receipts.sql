-- Odoo 18: what came from a vendor into a warehouse, by order and day.
SELECT
    purchase.name AS order_id,
    coalesce(product.default_code, '#' || product.id) AS item_id,
    (move.date AT TIME ZONE 'UTC')::date AS received_on,
    sum(line.quantity_product_uom) AS quantity
FROM stock_move_line AS line
JOIN stock_move AS move ON move.id = line.move_id
JOIN stock_location AS origin ON origin.id = line.location_id
JOIN stock_location AS destination ON destination.id = line.location_dest_id
JOIN purchase_order_line AS ordered ON ordered.id = move.purchase_line_id
JOIN purchase_order AS purchase ON purchase.id = ordered.order_id
JOIN product_product AS product ON product.id = move.product_id
JOIN product_template AS template ON template.id = product.product_tmpl_id
WHERE move.state = 'done' AND origin.usage = 'supplier' AND destination.usage = 'internal'
  AND template.is_storable AND template.purchase_ok
  AND move.date AT TIME ZONE 'UTC' < :as_of
GROUP BY 1, 2, 3
