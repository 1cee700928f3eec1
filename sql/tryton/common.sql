-- Tryton 8 on PostgreSQL: what the other queries share. Tryton keeps its times in UTC.
WITH home AS (
    -- Costs and prices are those of the first company, in its currency.
    SELECT id, currency FROM company_company ORDER BY id LIMIT 1
),

warehouses AS (
    SELECT
        id, name, "left", "right",
        coalesce(nullif(code, ''), name) || CASE
            WHEN id > min(id) OVER (PARTITION BY coalesce(nullif(code, ''), name)) THEN ' #' || id
            ELSE ''
        END AS location_id
    FROM stock_location
    WHERE type = 'warehouse' AND active
),

places AS (
    SELECT place.id, place.type, warehouses.location_id
    FROM stock_location AS place
    LEFT JOIN warehouses
        ON place."left" BETWEEN warehouses."left" AND warehouses."right"
        AND place.type IN ('storage', 'view', 'warehouse')
),

-- Of products with one code, the first active one bears it. These are the others.
namesakes AS MATERIALIZED (
    SELECT id FROM (
        SELECT id, row_number() OVER (PARTITION BY code ORDER BY active DESC, id) AS place
        FROM product_product WHERE code <> ''
    ) AS coded
    WHERE place > 1
),

-- What is bought and counted. It is not materialized, so that joins can use the tables' indexes.
products AS NOT MATERIALIZED (
    SELECT
        product.id, product.template, unit.factor,
        CASE
            WHEN coalesce(product.code, '') = '' THEN '#' || product.id
            WHEN product.id IN (SELECT id FROM namesakes) THEN product.code || ' #' || product.id
            ELSE product.code
        END AS item_id
    FROM product_product AS product
    JOIN product_template AS template ON template.id = product.template
    JOIN product_uom AS unit ON unit.id = template.default_uom
    WHERE template.type = 'goods' AND template.purchasable AND NOT coalesce(template.consumable, false)
),

-- A reference such as `purchase.line,7` names a record of any kind.
moves AS NOT MATERIALIZED (
    SELECT
        move.id, move.state, move.shipment, move.planned_date, products.item_id,
        move.internal_quantity::numeric AS quantity,
        move.state IN ('draft', 'assigned') AS is_pending,
        CASE move.state WHEN 'done' THEN move.effective_date END AS done_on,
        least((move.create_date AT TIME ZONE 'UTC')::date, move.effective_date) AS created_on,
        (move.write_date AT TIME ZONE 'UTC')::date AS changed_on,
        substring(move.origin FROM '^purchase\.line,(\d+)$')::int AS purchase_line,
        substring(move.origin FROM '^sale\.line,(\d+)$')::int AS sale_line,
        origin.location_id AS from_location_id, origin.type AS from_type,
        target.location_id AS to_location_id, target.type AS to_type
    FROM stock_move AS move
    JOIN products ON products.id = move.product
    JOIN places AS origin ON origin.id = move.from_location
    JOIN places AS target ON target.id = move.to_location
    WHERE move.state <> 'staging'
),

-- What leaves a warehouse for good. Tryton plans a product with no lead time for today,
-- even if the sale asks for a later day.
issues AS (
    SELECT
        moves.*, sale.party AS customer_id,
        coalesce(sale.number, moves.shipment, '#' || moves.id) AS order_id,
        least(sale.sale_date, moves.created_on) AS ordered_on,
        coalesce(greatest(moves.planned_date, sale.shipping_date), moves.created_on) AS due_on
    FROM moves
    LEFT JOIN sale_line AS line ON line.id = moves.sale_line
    LEFT JOIN sale_sale AS sale ON sale.id = line.sale
    WHERE from_location_id IS NOT NULL AND to_type IN ('customer', 'production', 'supplier')
      AND moves.state <> 'cancelled'
),

-- The moves that end a shipment from one warehouse to another, with or without a transit.
transfer_lines AS (
    SELECT
        coalesce(shipment.number, moves.shipment) AS transfer_id,
        moves.item_id,
        origin.location_id AS from_location_id,
        moves.to_location_id,
        moves.quantity,
        least(moves.created_on, shipment.effective_start_date) AS requested_on,
        CASE WHEN shipment.state IN ('shipped', 'done')
            THEN coalesce(shipment.effective_start_date, moves.done_on)
        END AS shipped_on,
        moves.done_on AS received_on
    FROM stock_shipment_internal AS shipment
    JOIN moves ON moves.shipment = 'stock.shipment.internal,' || shipment.id
    JOIN places AS origin ON origin.id = shipment.from_location
    WHERE origin.location_id <> moves.to_location_id AND moves.state <> 'cancelled'
      AND moves.quantity > 0
)
