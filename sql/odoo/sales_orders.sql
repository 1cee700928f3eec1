-- Odoo: deliveries, and components of confirmed production, that were booked for a later day.
-- What is overdue on :as_of is in stock.backordered.
SELECT
    coalesce(picking.origin, issues.reference, '#' || issues.id) AS order_id,
    issues.item_id,
    issues.create_date AT TIME ZONE 'UTC' AS ordered_on,
    issues.due_at AT TIME ZONE 'UTC' AS due_on,
    issues.quantity,
    issues.location_id,
    picking.partner_id AS customer_id,
    CASE WHEN NOT issues.is_pending THEN issues.date AT TIME ZONE 'UTC' END AS closed_on,
    issues.id AS line_id
FROM issues
LEFT JOIN stock_picking AS picking ON picking.id = issues.picking_id
WHERE issues.quantity > 0 AND (
    issues.due_at AT TIME ZONE 'UTC' >= :as_of
    OR NOT issues.is_pending AND issues.date AT TIME ZONE 'UTC' < :as_of
        AND issues.due_at >= issues.create_date + interval '1 day'
)
