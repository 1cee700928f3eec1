-- Tryton: a processed line is what its moves bring; before that, it is what it says.
-- A receipt that is expected with no order is an order under its own reference.
WITH moved AS (
    SELECT
        purchase_line,
        min(to_location_id) AS location_id,
        CASE WHEN bool_or(is_pending) THEN sum(quantity) FILTER (WHERE state <> 'cancelled') END
            AS quantity,
        min(planned_date) FILTER (WHERE is_pending) AS awaited_on,
        min(planned_date) AS planned_on,
        bool_or(is_pending) AS is_pending,
        bool_or(state = 'done') AS is_begun,
        max(coalesce(done_on, changed_on)) AS settled_on
    FROM moves
    WHERE from_type = 'supplier'
    GROUP BY purchase_line
),

lines AS (
    SELECT
        coalesce(purchase.number, '#' || purchase.id) AS order_id,
        products.item_id,
        least(purchase.purchase_date, (purchase.create_date AT TIME ZONE 'UTC')::date) AS ordered_on,
        coalesce(moved.quantity, round((line.quantity * unit.factor / products.factor)::numeric, 6))
            AS quantity,
        CASE WHEN moved.purchase_line IS NULL THEN warehouses.location_id ELSE moved.location_id END
            AS location_id,
        party.code AS supplier_id,
        coalesce(moved.awaited_on, moved.planned_on, line.delivery_date_store, purchase.delivery_date)
            AS due_on,
        CASE
            WHEN purchase.state IN ('draft', 'quotation') THEN 'draft'
            WHEN purchase.state = 'cancelled' THEN 'cancelled'
            WHEN coalesce(moved.is_pending, purchase.state <> 'done') THEN 'open'
            WHEN moved.is_begun THEN 'closed'
            ELSE 'cancelled'
        END AS status,
        coalesce(moved.settled_on, (purchase.write_date AT TIME ZONE 'UTC')::date) AS settled_on,
        line.id AS line_id
    FROM purchase_line AS line
    JOIN purchase_purchase AS purchase ON purchase.id = line.purchase
    JOIN party_party AS party ON party.id = purchase.party
    JOIN products ON products.id = line.product
    JOIN product_uom AS unit ON unit.id = line.unit
    LEFT JOIN warehouses ON warehouses.id = purchase.warehouse
    LEFT JOIN moved ON moved.purchase_line = line.id
    WHERE line.quantity > 0
)

SELECT
    order_id, item_id, ordered_on, quantity, location_id, supplier_id, due_on, status,
    CASE WHEN status IN ('closed', 'cancelled') THEN settled_on END AS closed_on,
    line_id
FROM lines
WHERE location_id IS NOT NULL

UNION ALL

SELECT
    coalesce(shipment, '#' || id), item_id, created_on, quantity, to_location_id, NULL,
    planned_date, CASE WHEN is_pending THEN 'open' ELSE 'closed' END, done_on, id
FROM moves
WHERE from_type IN ('supplier', 'customer', 'production') AND to_location_id IS NOT NULL
  AND purchase_line IS NULL AND quantity > 0 AND (is_pending OR done_on >= :as_of)
