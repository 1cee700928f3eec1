-- Odoo: the rules of sales pricelists that lower a price for half a year at most. Odoo does not
-- say how much demand a pricelist reaches, so each is a kind, whose effect is learned.
SELECT DISTINCT
    products.item_id,
    rule.date_start AT TIME ZONE 'UTC' AS starts_on,
    rule.date_end AT TIME ZONE 'UTC' AS ends_on,
    pricelist.name ->> 'en_US' AS kind,
    cut.discount,
    rule.create_date AT TIME ZONE 'UTC' AS recorded_at
FROM product_pricelist_item AS rule
JOIN product_pricelist AS pricelist ON pricelist.id = rule.pricelist_id
CROSS JOIN products
JOIN product_template AS template ON template.id = products.product_tmpl_id
LEFT JOIN product_category AS category ON category.id = template.categ_id
CROSS JOIN home
CROSS JOIN LATERAL (
    SELECT CASE
        WHEN rule.compute_price = 'percentage' THEN rule.percent_price::numeric / 100
        WHEN rule.compute_price = 'formula' AND rule.base <> 'standard_price'
            THEN rule.price_discount / 100
        WHEN rule.compute_price = 'fixed' AND pricelist.currency_id = home.currency_id
            THEN 1 - rule.fixed_price / nullif(template.list_price, 0)
    END::float8 AS discount
) AS cut
WHERE rule.date_end - rule.date_start <= interval '183 days'
  AND (pricelist.active OR rule.date_start < pricelist.write_date AND rule.date_end < :as_of)
  AND cut.discount > 0 AND cut.discount < 1
  AND CASE rule.applied_on
      WHEN '0_product_variant' THEN rule.product_id = products.id
      WHEN '1_product' THEN rule.product_tmpl_id = template.id
      WHEN '2_product_category'
          THEN rule.categ_id::text = ANY (string_to_array(category.parent_path, '/'))
      ELSE true
  END
