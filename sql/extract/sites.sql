-- One row per tank or container.
-- Required: site_id, direction, capacity.
-- Optional: name, unit, category, reserve, service_level, lead_time_days, visit_days, area,
-- latitude, longitude, item_id, location_id, closed_on, fill_to, mode, reading_unit, min_drop,
-- address.
--
-- The morning being planned is bound as :as_of.
SELECT *
FROM sites
