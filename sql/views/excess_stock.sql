-- Dead stock (no demand for a year, or ever) and excess stock (more than the order-up-to level
-- plus half a year's demand). The most valuable first.
WITH judged AS (
    SELECT
        stock.*,
        CASE WHEN idle_days < 365 THEN 'excess' ELSE 'dead' END AS kind,
        on_hand - backordered - order_up_to - 182 * daily_demand AS surplus
    FROM current_reorder_points AS stock
    WHERE on_hand > backordered
),

measured AS (
    SELECT
        judged.*,
        CASE WHEN kind = 'dead' THEN on_hand - backordered ELSE surplus END AS excess
    FROM judged
)

SELECT
    stock.as_of,
    stock.item_id,
    item.description,
    item.category,
    stock.location_id,
    stock.kind,
    stock.on_hand,
    stock.on_order,
    stock.excess,
    stock.excess * stock.unit_value AS excess_value,
    stock.on_hand / nullif(stock.daily_demand, 0) AS days_of_stock,
    stock.idle_days,
    stock.buying
FROM measured AS stock
LEFT JOIN item_details AS item ON item.as_of = stock.as_of AND item.item_id = stock.item_id
WHERE stock.kind = 'dead' OR stock.excess >= 1
ORDER BY excess_value DESC NULLS LAST, stock.item_id, stock.location_id
