-- One row per span not to learn from.
-- Required: starts_on, ends_on.
-- Optional: item_id, site_id, reason.
--
-- The morning being planned is bound as :as_of.
SELECT *
FROM exclusions
