-- Odoo 18: a request for quotation is a draft, and a confirmed line is open while a receipt
-- waits for it. Drop shipments have no warehouse, and so are left out.
WITH arrivals AS (
    SELECT
        move.purchase_line_id,
        bool_or(move.state NOT IN ('done', 'cancel')) AS awaited,
        max(CASE move.state WHEN 'done' THEN move.date ELSE move.write_date END) AS settled_at
    FROM stock_move AS move
    JOIN stock_location AS origin ON origin.id = move.location_id
    WHERE origin.usage = 'supplier'
    GROUP BY move.purchase_line_id
)

SELECT
    purchase.name AS order_id,
    coalesce(product.default_code, '#' || product.id) AS item_id,
    coalesce(purchase.date_approve, purchase.create_date) AT TIME ZONE 'UTC' AS ordered_on,
    sum(line.product_uom_qty) AS quantity,
    warehouse.code AS location_id,
    purchase.partner_id AS supplier_id,
    min(line.date_planned) AT TIME ZONE 'UTC' AS due_on,
    CASE
        WHEN purchase.state IN ('draft', 'sent', 'to approve') THEN 'draft'
        WHEN purchase.state = 'cancel' THEN 'cancelled'
        WHEN bool_or(arrivals.awaited) THEN 'open'
        ELSE 'closed'
    END AS status,
    CASE
        WHEN purchase.state = 'cancel' THEN purchase.write_date
        WHEN NOT bool_or(arrivals.awaited) THEN max(arrivals.settled_at)
    END AT TIME ZONE 'UTC' AS closed_on
FROM purchase_order AS purchase
JOIN purchase_order_line AS line ON line.order_id = purchase.id
JOIN stock_picking_type AS operation ON operation.id = purchase.picking_type_id
JOIN stock_warehouse AS warehouse ON warehouse.id = operation.warehouse_id
JOIN product_product AS product ON product.id = line.product_id
JOIN product_template AS template ON template.id = product.product_tmpl_id
LEFT JOIN arrivals ON arrivals.purchase_line_id = line.id
WHERE template.is_storable AND template.purchase_ok AND line.product_uom_qty > 0
  AND coalesce(purchase.date_approve, purchase.create_date) AT TIME ZONE 'UTC' < :as_of
GROUP BY purchase.id, product.id, warehouse.code
