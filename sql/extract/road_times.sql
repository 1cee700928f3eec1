-- One row per drive from one place to another.
-- Required: from_id, to_id, minutes.
-- Optional: km.
--
-- The morning being planned is bound as :as_of.
SELECT *
FROM road_times
