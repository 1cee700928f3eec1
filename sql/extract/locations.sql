-- One row per warehouse, branch or depot.
-- Required: location_id.
-- Optional: name, supplied_by, transfer_days, planned_with, latitude, longitude,
-- erp_id, company.
--
-- The morning being planned is bound as :as_of.
SELECT *
FROM locations
