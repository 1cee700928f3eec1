-- Tryton: each warehouse's balance on every day on which it changed, summed from the moves.
-- What is to leave counts as backordered from the day it is due until the day it leaves.
WITH changes AS (
    SELECT item_id, side.location_id, done_on AS date, side.quantity AS moved, 0 AS owed
    FROM moves
    CROSS JOIN LATERAL (
        VALUES (to_location_id, quantity), (from_location_id, -quantity)
    ) AS side (location_id, quantity)
    WHERE side.location_id IS NOT NULL
    UNION ALL
    SELECT item_id, from_location_id, side.date, 0, side.quantity
    FROM issues
    CROSS JOIN LATERAL (VALUES (due_on, quantity), (done_on, -quantity)) AS side (date, quantity)
    WHERE is_pending OR due_on < done_on
)

SELECT
    item_id,
    location_id,
    date,
    sum(sum(moved)) OVER so_far AS on_hand,
    sum(sum(owed)) OVER so_far AS backordered
FROM changes
WHERE date < :as_of
GROUP BY item_id, location_id, date
WINDOW so_far AS (PARTITION BY item_id, location_id ORDER BY date)
