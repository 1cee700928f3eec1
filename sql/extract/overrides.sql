-- One row per buyer's decision.
-- Required: item_id.
-- Optional: location_id, starts_on, ends_on, reorder_point, order_up_to, service_level,
-- demand_factor, hold, author, note, recorded_at.
--
-- The morning being planned is bound as :as_of.
SELECT *
FROM overrides
