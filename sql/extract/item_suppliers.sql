-- One row per offer.
-- Required: item_id, supplier_id, lead_time_days.
-- Optional: unit_price, min_order_qty, order_multiple, purchase_unit, units_per_purchase_unit,
-- preferred, location_id.
--
-- The morning being planned is bound as :as_of.
SELECT *
FROM item_suppliers
