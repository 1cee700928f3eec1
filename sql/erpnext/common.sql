-- ERPNext 15: what the other queries share.
WITH goods AS (
    SELECT name AS item_code FROM `tabItem`
    WHERE is_stock_item AND is_purchase_item AND NOT has_variants
),

-- Goods in transit are in transfers, and rejected ones are no stock.
stores AS (
    SELECT name, warehouse_name, company FROM `tabWarehouse`
    WHERE NOT is_group AND NOT disabled AND NOT is_rejected_warehouse
      AND COALESCE(warehouse_type, '') <> 'Transit'
),

-- What is still to leave: for sales orders, the bundles on them, work orders and requests to issue.
bookings AS (
    SELECT
        sale.name AS order_id,
        COALESCE(packed.item_code, line.item_code) AS item_code,
        COALESCE(packed.warehouse, line.warehouse) AS warehouse,
        sale.transaction_date AS ordered_on,
        COALESCE(line.delivery_date, sale.transaction_date) AS due_on,
        (line.qty - line.delivered_qty) * COALESCE(packed.qty / line.qty, line.conversion_factor)
            AS quantity,
        sale.customer
    FROM `tabSales Order Item` AS line
    JOIN `tabSales Order` AS sale ON sale.name = line.parent
    LEFT JOIN `tabPacked Item` AS packed
        ON packed.parenttype = 'Sales Order' AND packed.parent = sale.name
        AND packed.parent_detail_docname = line.name
    WHERE sale.docstatus = 1 AND sale.status NOT IN ('On Hold', 'Closed')
      AND line.qty > line.delivered_qty AND NOT line.delivered_by_supplier
    UNION ALL
    -- Until they are consumed, since the work floor's stock is planned with its stores.
    SELECT
        work.name, part.item_code, COALESCE(part.source_warehouse, work.wip_warehouse),
        DATE(work.creation), DATE(work.planned_start_date), part.required_qty - part.consumed_qty,
        NULL
    FROM `tabWork Order Item` AS part
    JOIN `tabWork Order` AS work ON work.name = part.parent
    WHERE work.docstatus = 1 AND work.status NOT IN ('Stopped', 'Completed', 'Closed')
      AND part.required_qty > part.consumed_qty
    UNION ALL
    SELECT
        request.name, line.item_code, line.warehouse, request.transaction_date,
        line.schedule_date, line.stock_qty - line.ordered_qty, NULL
    FROM `tabMaterial Request Item` AS line
    JOIN `tabMaterial Request` AS request ON request.name = line.parent
    WHERE request.docstatus = 1 AND request.status <> 'Stopped'
      AND request.material_request_type = 'Material Issue' AND line.stock_qty > line.ordered_qty
),

entry_lines AS (
    SELECT
        line.name, line.item_code, line.s_warehouse, line.t_warehouse, line.transfer_qty,
        line.ste_detail, line.material_request_item, entry.name AS entry, entry.purpose,
        entry.posting_date, entry.add_to_transit, entry.is_return
    FROM `tabStock Entry Detail` AS line
    JOIN `tabStock Entry` AS entry ON entry.name = line.parent
    WHERE entry.docstatus = 1 AND line.s_warehouse <> line.t_warehouse
),

-- Transfers that have arrived, at once or by a second entry that ends their transit.
arrived AS (
    SELECT
        sent.entry, sent.item_code, sent.s_warehouse,
        COALESCE(ended.t_warehouse, sent.t_warehouse) AS t_warehouse,
        COALESCE(ended.transfer_qty, sent.transfer_qty) AS quantity,
        sent.posting_date AS shipped_on,
        COALESCE(ended.posting_date, sent.posting_date) AS received_on
    FROM entry_lines AS sent
    LEFT JOIN entry_lines AS ended ON sent.add_to_transit AND ended.ste_detail = sent.name
    WHERE sent.purpose = 'Material Transfer' AND COALESCE(sent.ste_detail, '') = ''
      AND (NOT sent.add_to_transit OR ended.name IS NOT NULL)
)
