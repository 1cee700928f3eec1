-- One row per truck.
-- Required: vehicle_id, capacity.
-- Optional: location_id, shift_hours, work_days, item_id, direction, category, off_from, off_until.
--
-- The morning being planned is bound as :as_of.
SELECT *
FROM vehicles
