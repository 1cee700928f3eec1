-- ERPNext 15: transfers that have arrived, those in transit, and those only requested.
-- Goods in transit are bound for the warehouse of their request, else for the one warehouse that
-- uses that transit warehouse. If there is none, they are shown as bound for the transit itself.
WITH transfer_lines AS (
    SELECT
        entry, item_code, s_warehouse, t_warehouse, quantity, shipped_on AS requested_on,
        shipped_on, received_on
    FROM arrived
    UNION ALL
    SELECT
        sent.entry, sent.item_code, sent.s_warehouse,
        COALESCE(asked.warehouse, users.warehouse, sent.t_warehouse),
        sent.transfer_qty - COALESCE(ended.quantity, 0), sent.posting_date, sent.posting_date, NULL
    FROM entry_lines AS sent
    LEFT JOIN `tabMaterial Request Item` AS asked ON asked.name = sent.material_request_item
    LEFT JOIN (
        SELECT default_in_transit_warehouse AS transit, MIN(name) AS warehouse
        FROM `tabWarehouse` GROUP BY default_in_transit_warehouse HAVING COUNT(*) = 1
    ) AS users ON users.transit = sent.t_warehouse AND users.warehouse <> sent.s_warehouse
    LEFT JOIN (
        SELECT ste_detail, SUM(transfer_qty) AS quantity FROM entry_lines GROUP BY ste_detail
    ) AS ended ON ended.ste_detail = sent.name
    WHERE sent.purpose = 'Material Transfer' AND sent.add_to_transit
    UNION ALL
    SELECT
        request.name, line.item_code, line.from_warehouse, line.warehouse,
        line.stock_qty - line.ordered_qty, request.transaction_date, NULL, NULL
    FROM `tabMaterial Request Item` AS line
    JOIN `tabMaterial Request` AS request ON request.name = line.parent
    WHERE request.docstatus = 1 AND request.status <> 'Stopped'
      AND request.material_request_type = 'Material Transfer' AND line.from_warehouse <> ''
)

SELECT
    entry AS transfer_id,
    transfer_lines.item_code AS item_id,
    s_warehouse AS from_location_id,
    t_warehouse AS to_location_id,
    quantity,
    requested_on,
    shipped_on,
    received_on
FROM transfer_lines
JOIN goods ON goods.item_code = transfer_lines.item_code
WHERE quantity > 0
