-- ERPNext 15: the lines of purchase and subcontracting orders, and as drafts what Material
-- Requests ask for beyond those. An order is taken to close when it was last modified. Drop
-- shipments are left out.
WITH order_lines AS (
    SELECT
        purchase.name AS order_id, line.name AS line_id, line.item_code, line.warehouse,
        purchase.transaction_date, purchase.supplier, line.schedule_date,
        line.qty * line.conversion_factor AS quantity, purchase.docstatus, purchase.modified,
        purchase.status IN ('Closed', 'Delivered') OR line.received_qty >= line.qty AS is_over
    FROM `tabPurchase Order Item` AS line
    JOIN `tabPurchase Order` AS purchase ON purchase.name = line.parent
    WHERE NOT line.delivered_by_supplier
    UNION ALL
    SELECT
        job.name, line.name, line.item_code, line.warehouse, job.transaction_date, job.supplier,
        line.schedule_date, line.qty * line.conversion_factor, job.docstatus, job.modified,
        job.status IN ('Closed', 'Completed') OR line.received_qty >= line.qty
    FROM `tabSubcontracting Order Item` AS line
    JOIN `tabSubcontracting Order` AS job ON job.name = line.parent
    UNION ALL
    -- A draft order does not count in ordered_qty yet.
    SELECT
        request.name, line.name, line.item_code, line.warehouse, request.transaction_date, NULL,
        line.schedule_date, line.stock_qty - line.ordered_qty - COALESCE(drafted.quantity, 0), 0,
        request.modified, FALSE
    FROM `tabMaterial Request Item` AS line
    JOIN `tabMaterial Request` AS request ON request.name = line.parent
    LEFT JOIN (
        SELECT material_request_item, SUM(qty * conversion_factor) AS quantity
        FROM `tabPurchase Order Item` WHERE docstatus = 0 GROUP BY material_request_item
    ) AS drafted ON drafted.material_request_item = line.name
    WHERE request.docstatus = 1 AND request.status <> 'Stopped'
      AND request.material_request_type = 'Purchase'
)

SELECT
    order_id,
    order_lines.item_code AS item_id,
    -- A draft may be dated for the day on which it is to be sent.
    IF(docstatus = 0, LEAST(transaction_date, DATE(modified)), transaction_date) AS ordered_on,
    quantity,
    warehouse AS location_id,
    supplier AS supplier_id,
    schedule_date AS due_on,
    CASE
        WHEN docstatus = 0 THEN 'draft'
        WHEN docstatus = 2 THEN 'cancelled'
        WHEN is_over THEN 'closed'
        ELSE 'open'
    END AS status,
    IF(docstatus = 2 OR docstatus = 1 AND is_over, DATE(modified), NULL) AS closed_on,
    line_id
FROM order_lines
JOIN goods ON goods.item_code = order_lines.item_code
WHERE quantity > 0
