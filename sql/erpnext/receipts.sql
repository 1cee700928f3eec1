-- ERPNext 15: what came against an order, by a receipt or by an invoice that moves stock. As in
-- ERPNext, what was rejected has come, and a return is negative and so is awaited again.
SELECT
    order_id,
    arrivals.item_code AS item_id,
    posting_date AS received_on,
    SUM(quantity) AS quantity,
    line_id,
    warehouse AS location_id
FROM (
    SELECT
        line.purchase_order AS order_id, line.purchase_order_item AS line_id, line.item_code,
        line.warehouse, receipt.posting_date, line.received_qty * line.conversion_factor AS quantity
    FROM `tabPurchase Receipt Item` AS line
    JOIN `tabPurchase Receipt` AS receipt ON receipt.name = line.parent
    WHERE receipt.docstatus = 1
    UNION ALL
    SELECT
        line.purchase_order, line.po_detail, line.item_code, line.warehouse, invoice.posting_date,
        line.received_qty * line.conversion_factor
    FROM `tabPurchase Invoice Item` AS line
    JOIN `tabPurchase Invoice` AS invoice ON invoice.name = line.parent
    WHERE invoice.docstatus = 1 AND invoice.update_stock
    UNION ALL
    SELECT
        line.subcontracting_order, line.subcontracting_order_item, line.item_code,
        line.warehouse, receipt.posting_date, line.received_qty * line.conversion_factor
    FROM `tabSubcontracting Receipt Item` AS line
    JOIN `tabSubcontracting Receipt` AS receipt ON receipt.name = line.parent
    WHERE receipt.docstatus = 1
) AS arrivals
JOIN goods ON goods.item_code = arrivals.item_code
WHERE order_id <> ''
GROUP BY order_id, line_id, arrivals.item_code, warehouse, posting_date
HAVING SUM(quantity) <> 0
