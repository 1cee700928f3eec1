-- AdventureWorks 2019 on PostgreSQL. An order is taken to close when it was last modified.
SELECT
    'PO' || header.purchaseorderid AS order_id,
    product.productnumber AS item_id,
    header.orderdate AS ordered_on,
    sum(line.orderqty) AS quantity,
    vendor.accountnumber AS supplier_id,
    min(line.duedate) AS due_on,
    (ARRAY['draft', 'open', 'cancelled', 'closed'])[header.status] AS status,
    CASE WHEN header.status IN (3, 4) THEN header.modifieddate END AS closed_on
FROM purchasing.purchaseorderheader AS header
JOIN purchasing.purchaseorderdetail AS line USING (purchaseorderid)
JOIN production.product USING (productid)
JOIN purchasing.vendor ON vendor.businessentityid = header.vendorid
WHERE header.orderdate < :as_of
GROUP BY order_id, item_id, ordered_on, supplier_id, header.status, header.modifieddate
