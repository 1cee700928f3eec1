-- One row per item and span, past or planned.
-- Required: item_id, starts_on, ends_on.
-- Optional: location_id, kind, discount, reach, recorded_at.
--
-- The morning being planned is bound as :as_of. Keep the past promotions: lifts are learned from
-- them.
SELECT *
FROM promotions
