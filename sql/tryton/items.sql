-- Tryton.
SELECT
    products.item_id,
    template.name AS description,
    (
        SELECT min(category.name)
        FROM "product_template-product_category" AS link
        JOIN product_category AS category ON category.id = link.category
        WHERE link.template = template.id
    ) AS category,
    (
        SELECT nullif(max(cost.cost_price), 0) FROM product_cost_price AS cost, home
        WHERE cost.product = product.id AND cost.company = home.id
    ) AS unit_cost,
    CASE WHEN NOT (product.active AND template.active) THEN
        greatest(product.create_date, product.write_date, template.write_date) AT TIME ZONE 'UTC'
    END AS discontinued_on,
    successor.item_id AS replaced_by,
    (products.factor / successor.factor)::numeric AS replacement_factor
FROM products
JOIN product_product AS product ON product.id = products.id
JOIN product_template AS template ON template.id = product.template
LEFT JOIN products AS successor ON successor.id = product.replaced_by
