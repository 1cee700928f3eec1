-- Odoo: moves straight from one warehouse to another, and those that go through transit. Of the
-- latter, what has been shipped and what has not are rows of their own.
WITH through_transit AS (
    SELECT
        legs.came_id,
        min(origin.warehouse_id) AS from_warehouse,
        coalesce(sum(sent.product_qty) FILTER (WHERE sent.state <> 'done'), 0) AS unshipped,
        max(sent.date) FILTER (WHERE sent.state = 'done') AS shipped_at
    FROM legs
    JOIN stock_move AS sent ON sent.id = legs.sent_id
    JOIN stock_location AS origin ON origin.id = sent.location_id
    GROUP BY legs.came_id
),

lines AS (
    SELECT
        moves.id, reference, product_id, is_pending, date, create_date, to_warehouse,
        coalesce(through_transit.from_warehouse, moves.from_warehouse) AS from_warehouse,
        quantity,
        CASE WHEN is_pending THEN least(quantity, coalesce(unshipped, quantity)) ELSE 0 END
            AS waiting,
        coalesce(shipped_at, date) AS shipped_at
    FROM moves
    LEFT JOIN through_transit ON through_transit.came_id = moves.id
    WHERE state <> 'cancel'
      AND coalesce(through_transit.from_warehouse, moves.from_warehouse) <> to_warehouse
    UNION ALL
    -- A draft counts as requested, so that an imported plan is not advised again.
    SELECT
        move.id, move.reference, move.product_id, true, move.date, move.create_date,
        target.warehouse_id, origin.warehouse_id, move.product_qty, move.product_qty, move.date
    FROM stock_move AS move
    JOIN places AS origin ON origin.id = move.location_id
    JOIN places AS target ON target.id = move.location_dest_id
    WHERE move.state = 'draft' AND origin.warehouse_id <> target.warehouse_id
)

SELECT * FROM (
    SELECT
        coalesce(reference, '#' || id) AS transfer_id,
        (SELECT item_id FROM products WHERE id = product_id) AS item_id,
        (SELECT location_id FROM warehouses WHERE id = from_warehouse) AS from_location_id,
        (SELECT location_id FROM warehouses WHERE id = to_warehouse) AS to_location_id,
        part.quantity,
        least(create_date, part.shipped_at) AT TIME ZONE 'UTC' AS requested_on,
        part.shipped_at AT TIME ZONE 'UTC' AS shipped_on,
        CASE WHEN NOT is_pending THEN date AT TIME ZONE 'UTC' END AS received_on
    FROM lines
    CROSS JOIN LATERAL (
        VALUES (waiting, NULL), (quantity - waiting, shipped_at)
    ) AS part (quantity, shipped_at)
) AS parts
WHERE quantity > 0 AND (item_id, from_location_id, to_location_id) IS NOT NULL
