-- AdventureWorks 2019 on PostgreSQL keeps no stock history. Its one count, summed over the
-- plant's locations, is taken to hold on the day of the last sale.
SELECT
    product.productnumber AS item_id,
    (SELECT max(orderdate) FROM sales.salesorderheader) AS date,
    coalesce(sum(inventory.quantity), 0) AS on_hand
FROM production.product
LEFT JOIN production.productinventory AS inventory USING (productid)
WHERE product.productid IN (SELECT productid FROM purchasing.productvendor)
GROUP BY product.productnumber
