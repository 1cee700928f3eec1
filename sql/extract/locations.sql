-- One row per warehouse, branch or depot.
-- Required: location_id.
-- Optional: name, supplied_by, transfer_days, planned_with, latitude, longitude,
-- erp_id, company, holding_rate, erp_stock_id, erp_transfer_id.
--
-- The morning being planned is bound as :as_of.
SELECT *
FROM locations
