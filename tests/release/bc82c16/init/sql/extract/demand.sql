-- One row per sales or issue line.
-- Required: item_id, date, quantity.
-- Optional: location_id, order_id, customer_id, status, recorded_at.
--
-- The morning being planned is bound as :as_of. Later rows are dropped after the query, where
-- time zones and unreadable dates are seen. If date is a sound local date, you can save reading
-- them: WHERE date < :as_of
SELECT *
FROM demand
