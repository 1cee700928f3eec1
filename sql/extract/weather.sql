-- One row per day.
-- Required: date, temperature.
-- Optional: area, recorded_at.
--
-- The morning being planned is bound as :as_of. Later rows are dropped after the query, where
-- time zones and unreadable dates are seen. Do not filter on date: a later day with a recorded_at
-- is a forecast.
SELECT *
FROM weather
