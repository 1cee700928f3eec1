-- Each supplier's quoted lead time beside the one learned from its receipts, as means over the
-- items that the current plan buys from it. The most delayed first.
WITH offers AS (
    SELECT DISTINCT
        as_of, supplier_id, item_id,
        quoted_lead_time_days, lead_time_days, long_lead_time_days, orders_received
    FROM current_reorder_points
    WHERE supplier_id IS NOT NULL
)

SELECT
    offers.as_of,
    offers.supplier_id,
    supplier.name AS supplier_name,
    count(*) AS items,
    CAST(sum(offers.orders_received) AS BIGINT) AS orders_received,
    avg(offers.quoted_lead_time_days) AS quoted_lead_time_days,
    avg(offers.lead_time_days) AS lead_time_days,
    avg(offers.long_lead_time_days) AS long_lead_time_days,
    avg(offers.lead_time_days - offers.quoted_lead_time_days) AS delay_days
FROM offers
LEFT JOIN supplier_details AS supplier
    ON supplier.as_of = offers.as_of AND supplier.supplier_id = offers.supplier_id
GROUP BY offers.as_of, offers.supplier_id, supplier.name
ORDER BY delay_days DESC, offers.supplier_id
