-- One row per count at the end of a day.
-- Required: item_id, date, on_hand.
-- Optional: location_id, backordered, bin, lot, batch, serial.
--
-- The morning being planned is bound as :as_of. Later rows are dropped after the query, where
-- time zones and unreadable dates are seen. If date is a sound local date, you can save reading
-- them: WHERE date < :as_of
SELECT *
FROM stock
