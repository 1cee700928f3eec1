-- Odoo: a product on the route Replenish on Order, by itself or by its category, is not stocked.
-- An archived product is replaced by the active one that took its internal reference.
WITH on_order_only AS (
    SELECT route.id
    FROM stock_route AS route
    JOIN ir_model_data AS known ON known.res_id = route.id
    WHERE known.module = 'stock' AND known.name = 'route_warehouse0_mto' AND route.active
)

SELECT
    products.item_id,
    template.name ->> 'en_US' AS description,
    category.complete_name AS category,
    nullif((product.standard_price ->> home.id::text)::numeric, 0) AS unit_cost,
    CASE WHEN NOT product.active THEN product.write_date AT TIME ZONE 'UTC' END AS discontinued_on,
    successor.item_id AS replaced_by,
    NOT EXISTS (
        SELECT FROM stock_route_product AS own
        JOIN on_order_only ON on_order_only.id = own.route_id
        WHERE own.product_id = template.id
    ) AND NOT EXISTS (
        SELECT FROM stock_route_categ AS shared
        JOIN on_order_only ON on_order_only.id = shared.route_id
        WHERE shared.categ_id::text = ANY (string_to_array(category.parent_path, '/'))
    ) AS stocked,
    product.id AS erp_id
FROM products
JOIN product_product AS product ON product.id = products.id
JOIN product_template AS template ON template.id = product.product_tmpl_id
LEFT JOIN product_category AS category ON category.id = template.categ_id
LEFT JOIN namesakes ON namesakes.id = product.id AND NOT product.active
LEFT JOIN products AS successor
    ON successor.id = namesakes.bearer AND successor.active AND successor.uom_id = products.uom_id
CROSS JOIN home
