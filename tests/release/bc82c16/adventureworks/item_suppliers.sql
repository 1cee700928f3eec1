-- AdventureWorks 2019 on PostgreSQL: the offers of active vendors.
SELECT
    product.productnumber AS item_id,
    vendor.accountnumber AS supplier_id,
    offer.averageleadtime AS lead_time_days,
    offer.standardprice AS unit_price,
    offer.minorderqty AS min_order_qty,
    vendor.preferredvendorstatus AS preferred
FROM purchasing.productvendor AS offer
JOIN production.product USING (productid)
JOIN purchasing.vendor USING (businessentityid)
WHERE vendor.activeflag
