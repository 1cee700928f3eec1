-- ERPNext 15: the items that are bought and stocked. ERPNext writes 0 for an unknown rate.
SELECT
    name AS item_id,
    item_name AS description,
    item_group AS category,
    COALESCE(NULLIF(last_purchase_rate, 0), NULLIF(valuation_rate, 0)) AS unit_cost,
    IF(disabled, DATE(modified), end_of_life) AS discontinued_on
FROM `tabItem`
JOIN goods ON goods.item_code = name
