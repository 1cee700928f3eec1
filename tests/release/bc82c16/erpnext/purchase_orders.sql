-- ERPNext 15. An order is taken to close when it was last modified. Drop shipments are left out.
SELECT lines_of_order.*, IF(status IN ('closed', 'cancelled'), modified_on, NULL) AS closed_on
FROM (
    SELECT
        purchase.name AS order_id,
        line.item_code AS item_id,
        purchase.transaction_date AS ordered_on,
        SUM(line.stock_qty) AS quantity,
        line.warehouse AS location_id,
        purchase.supplier AS supplier_id,
        MIN(line.schedule_date) AS due_on,
        CASE
            WHEN purchase.docstatus = 0 THEN 'draft'
            WHEN purchase.docstatus = 2 THEN 'cancelled'
            WHEN purchase.status = 'Closed' OR MIN(line.received_qty >= line.qty) THEN 'closed'
            ELSE 'open'
        END AS status,
        DATE(purchase.modified) AS modified_on
    FROM `tabPurchase Order` AS purchase
    JOIN `tabPurchase Order Item` AS line ON line.parent = purchase.name
    JOIN `tabItem` AS item ON item.name = line.item_code
    WHERE item.is_stock_item AND item.is_purchase_item AND NOT line.delivered_by_supplier
      AND purchase.transaction_date < :as_of
    GROUP BY
        purchase.name, purchase.transaction_date, purchase.supplier, purchase.docstatus,
        purchase.status, purchase.modified, line.item_code, line.warehouse
) AS lines_of_order
