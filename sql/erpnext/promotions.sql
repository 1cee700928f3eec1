-- ERPNext 15: the selling Pricing Rules for all customers that last half a year at most. A rule on
-- an item group covers the items directly in it. One that was disabled after its end still counts.
WITH offered AS (
    SELECT parent, item_code FROM `tabPricing Rule Item Code` WHERE parenttype = 'Pricing Rule'
    UNION
    SELECT part.parent, item.name
    FROM `tabPricing Rule Item Group` AS part
    JOIN `tabItem` AS item ON item.item_group = part.item_group
    WHERE part.parenttype = 'Pricing Rule'
    UNION
    SELECT part.parent, item.name
    FROM `tabPricing Rule Brand` AS part
    JOIN `tabItem` AS item ON item.brand = part.brand
    WHERE part.parenttype = 'Pricing Rule'
)

SELECT
    offered.item_code AS item_id,
    rule.valid_from AS starts_on,
    rule.valid_upto AS ends_on,
    stores.name AS location_id,
    IF(rule.coupon_code_based, 'Coupon', rule.price_or_product_discount) AS kind,
    CASE
        WHEN rule.price_or_product_discount = 'Price'
            AND rule.rate_or_discount = 'Discount Percentage'
        THEN rule.discount_percentage / 100
    END AS discount,
    rule.creation AS recorded_at
FROM `tabPricing Rule` AS rule
JOIN offered ON offered.parent = rule.name
JOIN goods ON goods.item_code = offered.item_code
LEFT JOIN stores ON stores.name = rule.warehouse
WHERE rule.selling AND COALESCE(rule.applicable_for, '') = ''
  AND (NOT rule.disable OR DATE(rule.modified) > rule.valid_upto)
  AND DATEDIFF(rule.valid_upto, rule.valid_from) <= 183
