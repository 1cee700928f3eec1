-- One row per supplier.
-- Required: supplier_id.
-- Optional: name, order_days, min_order_value, order_cost, country, erp_id.
--
-- The morning being planned is bound as :as_of.
SELECT *
FROM suppliers
