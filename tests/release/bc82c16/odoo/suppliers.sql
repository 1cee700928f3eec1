-- Odoo 18: the partners that have a price list or an order.
SELECT partner.id AS supplier_id, partner.name, country.code AS country
FROM res_partner AS partner
LEFT JOIN res_country AS country ON country.id = partner.country_id
WHERE partner.id IN (
    SELECT partner_id FROM product_supplierinfo UNION SELECT partner_id FROM purchase_order
)
