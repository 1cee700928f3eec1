-- Odoo: what came into a warehouse on each order line, by day.
SELECT
    purchase.name AS order_id,
    arrivals.item_id,
    (arrivals.date AT TIME ZONE 'UTC')::date AS received_on,
    sum(arrivals.quantity) AS quantity,
    arrivals.line_id,
    arrivals.location_id
FROM arrivals
JOIN purchase_order_line AS line ON line.id = arrivals.line_id
JOIN purchase_order AS purchase ON purchase.id = line.order_id
WHERE arrivals.state = 'done'
GROUP BY 1, 2, 3, 5, 6
