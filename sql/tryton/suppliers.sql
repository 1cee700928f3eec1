-- Tryton: the parties that offer a product or have had an order.
SELECT DISTINCT ON (party.id) party.code AS supplier_id, party.name, country.code AS country
FROM party_party AS party
LEFT JOIN party_address AS address ON address.party = party.id AND address.active
LEFT JOIN country_country AS country ON country.id = address.country
WHERE party.id IN (
    SELECT party FROM purchase_product_supplier UNION SELECT party FROM purchase_purchase
)
ORDER BY party.id, address.sequence NULLS FIRST, address.id
