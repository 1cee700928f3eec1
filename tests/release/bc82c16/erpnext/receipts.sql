-- ERPNext 15: what was accepted against an order, by a receipt or by an invoice that moves stock.
SELECT
    purchase_order AS order_id,
    arrivals.item_code AS item_id,
    posting_date AS received_on,
    SUM(stock_qty) AS quantity
FROM (
    SELECT line.purchase_order, line.item_code, receipt.posting_date, line.stock_qty
    FROM `tabPurchase Receipt Item` AS line
    JOIN `tabPurchase Receipt` AS receipt ON receipt.name = line.parent
    WHERE receipt.docstatus = 1
    UNION ALL
    SELECT line.purchase_order, line.item_code, invoice.posting_date, line.stock_qty
    FROM `tabPurchase Invoice Item` AS line
    JOIN `tabPurchase Invoice` AS invoice ON invoice.name = line.parent
    WHERE invoice.docstatus = 1 AND invoice.update_stock
) AS arrivals
JOIN `tabItem` AS item ON item.name = arrivals.item_code
WHERE item.is_stock_item AND item.is_purchase_item
  AND purchase_order <> '' AND stock_qty > 0 AND posting_date < :as_of
GROUP BY purchase_order, arrivals.item_code, posting_date
