-- One row per line sent between locations.
-- Required: transfer_id, item_id, from_location_id, to_location_id, quantity, requested_on.
-- Optional: shipped_on, received_on.
--
-- The morning being planned is bound as :as_of. Later rows are dropped after the query, where time
-- zones and unreadable dates are seen. If requested_on is a sound local date, you can save reading
-- them: WHERE requested_on < :as_of
SELECT *
FROM transfers
