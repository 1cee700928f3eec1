-- ERPNext 15.
SELECT supplier.name AS supplier_id, supplier.supplier_name AS name, UPPER(country.code) AS country
FROM `tabSupplier` AS supplier
LEFT JOIN `tabCountry` AS country ON country.name = supplier.country
