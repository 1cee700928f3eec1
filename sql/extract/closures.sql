-- One row per span in which a supplier takes no orders, or a location sells nothing.
-- Required: starts_on, ends_on.
-- Optional: supplier_id, location_id, recorded_at.
--
-- The morning being planned is bound as :as_of.
SELECT *
FROM closures
