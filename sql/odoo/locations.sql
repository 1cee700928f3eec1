-- Odoo: each warehouse, with the first of those that it resupplies from.
SELECT DISTINCT ON (warehouses.id)
    warehouses.location_id,
    warehouses.name,
    hub.location_id AS supplied_by,
    (SELECT sum(delay) FROM stock_rule WHERE route_id = route.id AND active) AS transfer_days,
    warehouses.in_type_id AS erp_id,
    warehouses.lot_stock_id AS erp_stock_id,
    warehouses.int_type_id AS erp_transfer_id,
    warehouses.company_id AS company
FROM warehouses
LEFT JOIN (stock_route AS route JOIN warehouses AS hub ON hub.id = route.supplier_wh_id)
    ON route.supplied_wh_id = warehouses.id AND route.active
ORDER BY warehouses.id, route.sequence, route.id
