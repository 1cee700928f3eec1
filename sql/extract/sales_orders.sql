-- One row per line booked for a later day.
-- Required: order_id, item_id, ordered_on, due_on, quantity.
-- Optional: location_id, customer_id, closed_on, line_id.
--
-- The morning being planned is bound as :as_of. Later rows are dropped after the query, where time
-- zones and unreadable dates are seen. If ordered_on is a sound local date, you can save reading
-- them: WHERE ordered_on < :as_of
SELECT *
FROM sales_orders
