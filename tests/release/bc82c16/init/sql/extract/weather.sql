-- One row per day.
-- Required: date, temperature.
-- Optional: area.
--
-- The morning being planned is bound as :as_of. Later rows are dropped after the query, where
-- time zones and unreadable dates are seen. If date is a sound local date, you can save reading
-- them: WHERE date < :as_of
SELECT *
FROM weather
