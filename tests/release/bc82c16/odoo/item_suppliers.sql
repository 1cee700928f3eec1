-- Odoo 18: each vendor's price that is valid on the day, at its lowest quantity break.
-- Vendors quote in the purchase unit. A price in a foreign currency is left out.
SELECT DISTINCT ON (product.id, offer.partner_id)
    coalesce(product.default_code, '#' || product.id) AS item_id,
    offer.partner_id AS supplier_id,
    offer.delay AS lead_time_days,
    CASE WHEN offer.currency_id = (SELECT currency_id FROM res_company ORDER BY id LIMIT 1)
        THEN nullif(offer.price, 0) * (1 - coalesce(offer.discount, 0) / 100) / pack.size
    END AS unit_price,
    offer.min_qty * pack.size AS min_order_qty,
    nullif(pack.size, 1) AS order_multiple,
    purchase_unit.name ->> 'en_US' AS purchase_unit,
    nullif(pack.size, 1) AS units_per_purchase_unit,
    offer.sequence = min(offer.sequence) OVER (PARTITION BY product.id) AS preferred
FROM product_supplierinfo AS offer
JOIN res_partner AS partner ON partner.id = offer.partner_id
JOIN product_template AS template ON template.id = offer.product_tmpl_id
JOIN product_product AS product
    ON product.product_tmpl_id = template.id AND product.id = coalesce(offer.product_id, product.id)
JOIN uom_uom AS stock_unit ON stock_unit.id = template.uom_id
JOIN uom_uom AS purchase_unit ON purchase_unit.id = template.uom_po_id
CROSS JOIN LATERAL (SELECT round(stock_unit.factor / purchase_unit.factor, 6) AS size) AS pack
WHERE template.is_storable AND template.purchase_ok AND partner.active
  AND :as_of BETWEEN coalesce(offer.date_start, :as_of) AND coalesce(offer.date_end, :as_of)
ORDER BY product.id, offer.partner_id, offer.min_qty, offer.sequence, offer.id
