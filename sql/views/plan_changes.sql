-- What changed since the plan before the current one: orders that are new, dropped or of another
-- quantity, reorder points that moved by over a fifth and over one unit, and visits that moved.
WITH dates AS (
    SELECT max(as_of) AS previous_as_of, (SELECT max(as_of) FROM plans) AS as_of
    FROM plans
    WHERE as_of < (SELECT max(as_of) FROM plans)
),

orders AS (
    SELECT
        line.item_id,
        line.location_id,
        sum(CASE WHEN line.as_of = dates.previous_as_of THEN line.quantity ELSE 0 END) AS earlier,
        sum(CASE WHEN line.as_of = dates.as_of THEN line.quantity ELSE 0 END) AS later
    FROM dates
    JOIN purchase_recommendations AS line ON line.as_of IN (dates.previous_as_of, dates.as_of)
    WHERE line.action = 'order' AND dates.previous_as_of IS NOT NULL
    GROUP BY line.item_id, line.location_id
),

item_changes AS (
    SELECT
        item_id,
        location_id,
        CASE
            WHEN earlier = 0 THEN 'order_new'
            WHEN later = 0 THEN 'order_dropped'
            ELSE 'order_changed'
        END AS change,
        earlier,
        later
    FROM orders
    WHERE earlier <> later

    UNION ALL

    SELECT
        later.item_id,
        later.location_id,
        'reorder_point',
        earlier.reorder_point,
        later.reorder_point
    FROM dates
    JOIN reorder_points AS later ON later.as_of = dates.as_of
    JOIN reorder_points AS earlier
        ON earlier.as_of = dates.previous_as_of
        AND earlier.item_id = later.item_id
        AND earlier.location_id = later.location_id
    WHERE abs(later.reorder_point - earlier.reorder_point) > 0.2 * earlier.reorder_point
        AND abs(later.reorder_point - earlier.reorder_point) > 1
)

SELECT
    dates.as_of,
    dates.previous_as_of,
    item_changes.change,
    item_changes.item_id AS subject_id,
    item.description AS name,
    item_changes.location_id,
    item_changes.earlier AS previous_quantity,
    item_changes.later AS quantity,
    CAST(NULL AS DATE) AS previous_visit_on,
    CAST(NULL AS DATE) AS visit_on
FROM item_changes
CROSS JOIN dates
LEFT JOIN item_details AS item ON item.as_of = dates.as_of AND item.item_id = item_changes.item_id

UNION ALL

SELECT
    dates.as_of,
    dates.previous_as_of,
    CASE WHEN later.visit_on < earlier.visit_on THEN 'visit_earlier' ELSE 'visit_later' END,
    later.site_id,
    site.name,
    NULL,
    earlier.quantity,
    later.quantity,
    earlier.visit_on,
    later.visit_on
FROM dates
JOIN visit_recommendations AS later ON later.as_of = dates.as_of
JOIN visit_recommendations AS earlier
    ON earlier.as_of = dates.previous_as_of AND earlier.site_id = later.site_id
LEFT JOIN site_details AS site ON site.as_of = later.as_of AND site.site_id = later.site_id
WHERE later.visit_on <> earlier.visit_on

ORDER BY change, subject_id, location_id
