-- Tryton: a warehouse that had more transfers than purchases in the past year is supplied by
-- their usual source, in the lead time that is set between the two.
WITH inflows AS (
    SELECT to_location_id, from_location_id, requested_on AS date FROM transfer_lines
    UNION ALL
    SELECT to_location_id, NULL, created_on FROM moves WHERE from_type = 'supplier'
),

usual AS (
    SELECT DISTINCT ON (to_location_id) to_location_id, from_location_id
    FROM inflows
    WHERE date < :as_of AND date >= :as_of - 365
    GROUP BY to_location_id, from_location_id
    ORDER BY to_location_id, count(*) DESC, from_location_id NULLS FIRST
)

SELECT
    warehouses.location_id,
    warehouses.name,
    hub.location_id AS supplied_by,
    (
        SELECT ceil(extract(epoch FROM lead_time) / 86400) FROM stock_location_lead_time
        WHERE coalesce(warehouse_from, hub.id) = hub.id
          AND coalesce(warehouse_to, warehouses.id) = warehouses.id
        ORDER BY sequence NULLS FIRST, id LIMIT 1
    ) AS transfer_days
FROM warehouses
LEFT JOIN usual ON usual.to_location_id = warehouses.location_id
LEFT JOIN warehouses AS hub ON hub.location_id = usual.from_location_id
