-- Odoo: the companies that have a price list or an order, themselves or through a contact.
SELECT
    company.id AS supplier_id,
    company.name,
    country.code AS country,
    coalesce(vendors.ordered_from, company.id) AS erp_id
FROM res_partner AS company
LEFT JOIN vendors ON vendors.supplier_id = company.id
LEFT JOIN res_country AS country ON country.id = company.country_id
WHERE vendors.supplier_id IS NOT NULL OR company.id IN (
    SELECT partner.commercial_partner_id
    FROM purchase_order AS purchase
    JOIN res_partner AS partner ON partner.id = purchase.partner_id
)
