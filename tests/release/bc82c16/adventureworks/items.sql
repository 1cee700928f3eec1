-- AdventureWorks 2019 on PostgreSQL: the products that some vendor offers.
SELECT
    product.productnumber AS item_id,
    product.name AS description,
    coalesce(subcategory.name, 'Components') AS category,
    nullif(product.standardcost, 0) AS unit_cost,
    coalesce(product.discontinueddate, product.sellenddate) AS discontinued_on
FROM production.product
LEFT JOIN production.productsubcategory AS subcategory USING (productsubcategoryid)
WHERE product.productid IN (SELECT productid FROM purchasing.productvendor)
