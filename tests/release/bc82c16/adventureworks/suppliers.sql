-- AdventureWorks 2019 on PostgreSQL.
SELECT accountnumber AS supplier_id, name
FROM purchasing.vendor
