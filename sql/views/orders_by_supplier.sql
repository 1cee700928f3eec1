-- What to order and to chase in the current plan, by supplier, the most urgent first.
SELECT
    line.as_of,
    line.supplier_id,
    supplier.name AS supplier_name,
    line.action,
    line.item_id,
    item.description,
    line.location_id,
    line.quantity,
    line.purchase_quantity,
    line.purchase_unit,
    line.value,
    line.order_on,
    line.expected_on,
    line.order_id,
    line.stockout_risk,
    line.money_at_risk,
    line.priority,
    line.reason,
    line.review,
    line.unit_price,
    stock.runs_out_on
FROM current_purchase_recommendations AS line
LEFT JOIN reorder_points AS stock
    ON stock.as_of = line.as_of AND stock.item_id = line.item_id
    AND stock.location_id = line.location_id
LEFT JOIN item_details AS item
    ON item.as_of = line.as_of AND item.item_id = line.item_id
LEFT JOIN supplier_details AS supplier
    ON supplier.as_of = line.as_of AND supplier.supplier_id = line.supplier_id
ORDER BY line.supplier_id NULLS LAST, line.priority
