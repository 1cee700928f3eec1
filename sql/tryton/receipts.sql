-- Tryton: what came into a warehouse on each order line, by day.
SELECT
    coalesce(purchase.number, '#' || purchase.id) AS order_id,
    moves.item_id,
    moves.done_on AS received_on,
    sum(moves.quantity) AS quantity,
    line.id AS line_id,
    moves.to_location_id AS location_id
FROM moves
JOIN purchase_line AS line ON line.id = moves.purchase_line
JOIN purchase_purchase AS purchase ON purchase.id = line.purchase
WHERE moves.state = 'done' AND moves.from_type = 'supplier' AND moves.to_location_id IS NOT NULL
GROUP BY 1, 2, 3, 5, 6
