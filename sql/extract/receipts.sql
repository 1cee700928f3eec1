-- One row per delivery against an order.
-- Required: order_id, item_id, received_on, quantity.
-- Optional: line_id, location_id.
--
-- The morning being planned is bound as :as_of. Later rows are dropped after the query, where
-- time zones and unreadable dates are seen. If received_on is a sound local date, you can save
-- reading them: WHERE received_on < :as_of
SELECT *
FROM receipts
