-- AdventureWorks 2019 on PostgreSQL: sales of bought products, and the bought components that
-- work orders use according to the bill of materials of their day.
WITH history AS (
    SELECT * FROM production.transactionhistory
    UNION ALL
    SELECT * FROM production.transactionhistoryarchive
),

lines AS (
    SELECT
        history.productid,
        history.transactiondate AS date,
        history.quantity,
        sale.salesordernumber AS order_id,
        sale.customerid AS customer_id,
        CASE WHEN sale.status IN (4, 6) THEN 'cancelled' END AS status  -- rejected, cancelled
    FROM history
    LEFT JOIN sales.salesorderheader AS sale ON sale.salesorderid = history.referenceorderid
    WHERE history.transactiontype = 'S'
    UNION ALL
    SELECT
        bill.componentid,
        history.transactiondate,
        history.quantity * bill.perassemblyqty,
        'WO' || history.referenceorderid,
        NULL,
        NULL
    FROM history
    JOIN production.billofmaterials AS bill ON bill.productassemblyid = history.productid
    WHERE history.transactiontype = 'W'
      AND history.transactiondate >= bill.startdate
      AND (history.transactiondate < bill.enddate OR bill.enddate IS NULL)
)

SELECT product.productnumber AS item_id, date, quantity, order_id, customer_id, status
FROM lines
JOIN production.product USING (productid)
WHERE productid IN (SELECT productid FROM purchasing.productvendor) AND date < :as_of
