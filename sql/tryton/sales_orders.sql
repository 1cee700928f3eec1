-- Tryton: what was booked to leave on a later day. What is overdue is in stock.backordered.
SELECT
    order_id, item_id, ordered_on, due_on, quantity, from_location_id AS location_id, customer_id,
    done_on AS closed_on, id AS line_id
FROM issues
WHERE quantity > 0 AND (due_on >= :as_of OR done_on < :as_of AND due_on > ordered_on)
