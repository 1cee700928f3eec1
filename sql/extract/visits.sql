-- One row per stop at a site.
-- Required: site_id, date, quantity.
-- Optional: level_after, status, recorded_at, ticket_id, stop_hour.
--
-- The morning being planned is bound as :as_of. Later rows are dropped after the query, where
-- time zones and unreadable dates are seen. If date is a sound local date, you can save reading
-- them: WHERE date < :as_of OR status = 'booked'
SELECT *
FROM visits
