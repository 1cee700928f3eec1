-- Odoo: a confirmed line is what its moves bring, so a kit is its components. Requests for
-- quotation are drafts. Whatever else is on its way in, such as a receipt with no order, a
-- replacement for a return or a batch in production, is an order under its own reference.
WITH confirmed AS (
    SELECT
        line_id, item_id, location_id,
        CASE
            WHEN bool_or(is_pending) THEN sum(quantity) FILTER (WHERE state <> 'cancel')
            ELSE sum(quantity)
        END AS quantity,
        min(date) FILTER (WHERE is_pending) AS scheduled_at,
        CASE
            WHEN bool_or(is_pending) THEN 'open'
            WHEN bool_or(state = 'done') THEN 'closed'
            ELSE 'cancelled'
        END AS status,
        max(CASE state WHEN 'done' THEN date ELSE write_date END) AS settled_at
    FROM arrivals
    WHERE line_id IS NOT NULL
    GROUP BY line_id, item_id, location_id
),

unconfirmed AS (
    SELECT
        line.id, products.item_id, warehouses.location_id, line.product_uom_qty::numeric,
        NULL::timestamp,
        CASE purchase.state WHEN 'cancel' THEN 'cancelled' ELSE 'draft' END,
        purchase.write_date
    FROM purchase_order_line AS line
    JOIN purchase_order AS purchase ON purchase.id = line.order_id
    JOIN stock_picking_type AS operation ON operation.id = purchase.picking_type_id
    JOIN warehouses ON warehouses.id = operation.warehouse_id
    JOIN products ON products.id = line.product_id
    WHERE purchase.state IN ('draft', 'sent', 'to approve', 'cancel')
)

SELECT
    purchase.name AS order_id,
    lines.item_id,
    coalesce(purchase.date_approve, purchase.create_date) AT TIME ZONE 'UTC' AS ordered_on,
    lines.quantity,
    lines.location_id,
    partner.commercial_partner_id AS supplier_id,
    coalesce(lines.scheduled_at, line.date_planned) AT TIME ZONE 'UTC' AS due_on,
    lines.status,
    CASE
        WHEN lines.status IN ('closed', 'cancelled') THEN lines.settled_at AT TIME ZONE 'UTC'
    END AS closed_on,
    line.id AS line_id
FROM (
    SELECT * FROM confirmed
    WHERE status <> 'cancelled' OR NOT EXISTS (SELECT FROM unconfirmed WHERE id = line_id)
    UNION ALL
    SELECT * FROM unconfirmed
) AS lines
JOIN purchase_order_line AS line ON line.id = lines.line_id
JOIN purchase_order AS purchase ON purchase.id = line.order_id
JOIN res_partner AS partner ON partner.id = purchase.partner_id
WHERE lines.quantity > 0

UNION ALL

SELECT
    coalesce(reference, '#' || id),
    item_id,
    create_date AT TIME ZONE 'UTC',
    quantity,
    location_id,
    NULL,
    greatest(date, create_date) AT TIME ZONE 'UTC',
    CASE WHEN is_pending THEN 'open' ELSE 'closed' END,
    CASE WHEN NOT is_pending THEN date AT TIME ZONE 'UTC' END,
    id
FROM arrivals
WHERE line_id IS NULL AND quantity > 0
  AND (is_pending OR state = 'done' AND date AT TIME ZONE 'UTC' >= :as_of)
