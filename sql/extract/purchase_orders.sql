-- One row per order line.
-- Required: order_id, item_id, ordered_on, quantity.
-- Optional: location_id, supplier_id, due_on, status, closed_on, line_id, special, received.
--
-- The morning being planned is bound as :as_of. Later rows are dropped after the query, where
-- time zones and unreadable dates are seen. If ordered_on is a sound local date, you can save
-- reading them: WHERE ordered_on < :as_of
SELECT *
FROM purchase_orders
