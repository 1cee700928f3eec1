-- One row per sensor message.
-- Required: site_id, read_at, level.
-- Optional: recorded_at.
--
-- The morning being planned is bound as :as_of. Later rows are dropped after the query, where
-- time zones and unreadable dates are seen. If read_at is a sound local time, you can save
-- reading them: WHERE read_at < :as_of
SELECT *
FROM readings
