-- Odoo 18: the products that are bought and whose stock is tracked.
-- Internal references must be unique; a product without one goes by its database id.
SELECT
    coalesce(product.default_code, '#' || product.id) AS item_id,
    template.name ->> 'en_US' AS description,
    category.complete_name AS category,
    nullif((product.standard_price ->> (SELECT min(id) FROM res_company)::text)::numeric, 0)
        AS unit_cost,
    CASE WHEN NOT product.active THEN product.write_date AT TIME ZONE 'UTC' END AS discontinued_on
FROM product_product AS product
JOIN product_template AS template ON template.id = product.product_tmpl_id
LEFT JOIN product_category AS category ON category.id = template.categ_id
WHERE template.is_storable AND template.purchase_ok
