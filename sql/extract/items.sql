-- One row per item.
-- Required: item_id.
-- Optional: description, category, unit_cost, service_level, whole_units, discontinued_on,
-- replaced_by, replacement_factor, stocked, shelf_life_days, erp_id, transfer_multiple.
--
-- The morning being planned is bound as :as_of.
SELECT *
FROM items
