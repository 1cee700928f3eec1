-- Items that owe customers, and live items that are likelier to run short over their cover than
-- their target allows if nothing is done. The likeliest first.
SELECT
    stock.as_of,
    stock.item_id,
    item.description,
    stock.location_id,
    stock.stockout_risk,
    stock.service_level,
    stock.on_hand,
    stock.backordered,
    stock.on_order,
    stock.reorder_point,
    stock.on_hand / nullif(stock.daily_demand, 0) AS days_of_stock,
    stock.lead_time_days,
    stock.buying,
    stock.supplier_id,
    supplier.name AS supplier_name,
    stock.runs_out_on
FROM current_reorder_points AS stock
LEFT JOIN item_details AS item
    ON item.as_of = stock.as_of AND item.item_id = stock.item_id
LEFT JOIN supplier_details AS supplier
    ON supplier.as_of = stock.as_of AND supplier.supplier_id = stock.supplier_id
WHERE stock.backordered > 0
    OR (stock.stockout_risk > 1 - stock.service_level AND stock.buying <> 'discontinued')
ORDER BY stock.stockout_risk DESC, stock.item_id, stock.location_id
