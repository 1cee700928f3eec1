-- Tryton: what left a warehouse for a customer or for production, less what customers returned.
SELECT item_id, done_on AS date, quantity, from_location_id AS location_id, order_id, customer_id
FROM issues
WHERE to_type <> 'supplier' AND done_on < :as_of

UNION ALL

SELECT item_id, done_on, -moves.quantity, to_location_id, sale.number, sale.party
FROM moves
LEFT JOIN sale_line AS line ON line.id = moves.sale_line
LEFT JOIN sale_sale AS sale ON sale.id = line.sale
WHERE from_type = 'customer' AND to_location_id IS NOT NULL AND done_on < :as_of
