-- Odoo 18 and 19: what the other queries share. Odoo keeps its times in UTC.
WITH home AS (
    -- Costs and prices are those of the first company, in its currency.
    SELECT id, currency_id FROM res_company ORDER BY id LIMIT 1
),

-- Companies may share a code. Nothing is planned for an archived warehouse.
warehouses AS (
    SELECT
        id, name, company_id, in_type_id, int_type_id, lot_stock_id,
        code || CASE WHEN id > min(id) OVER (PARTITION BY code) THEN ' #' || id ELSE '' END
            AS location_id
    FROM stock_warehouse
    WHERE active
),

-- Of products with one internal reference, the first active one bears it. These are the others.
namesakes AS MATERIALIZED (
    SELECT id, bearer FROM (
        SELECT
            product.id,
            first_value(product.id)
                OVER (PARTITION BY product.default_code ORDER BY product.active DESC, product.id)
                AS bearer
        FROM product_product AS product
        JOIN product_template AS template ON template.id = product.product_tmpl_id
        WHERE product.default_code <> '' AND template.is_storable AND template.purchase_ok
    ) AS coded
    WHERE id <> bearer
),

-- What is bought and tracked. It is not materialized, so that joins can use the tables' indexes.
products AS NOT MATERIALIZED (
    SELECT
        product.id, product.product_tmpl_id, product.active, template.uom_id,
        CASE
            WHEN coalesce(product.default_code, '') = '' THEN '#' || product.id
            WHEN product.id IN (SELECT id FROM namesakes)
                THEN product.default_code || ' #' || product.id
            ELSE product.default_code
        END AS item_id
    FROM product_product AS product
    JOIN product_template AS template ON template.id = product.product_tmpl_id
    WHERE template.is_storable AND template.purchase_ok
),

-- A supplier is a company. Orders go to the company or contact that has most of its prices.
vendors AS (
    SELECT DISTINCT ON (partner.commercial_partner_id)
        partner.commercial_partner_id AS supplier_id, partner.id AS ordered_from
    FROM product_supplierinfo AS offer
    JOIN res_partner AS partner ON partner.id = offer.partner_id
    WHERE partner.active
    GROUP BY partner.id
    ORDER BY partner.commercial_partner_id, count(*) DESC, partner.id DESC
),

-- PostgreSQL takes a test for null to be rarely true, so is_outside says the same as a flag.
places AS NOT MATERIALIZED (
    SELECT
        id, usage, company_id,
        CASE WHEN usage IN ('internal', 'transit') THEN warehouse_id END AS warehouse_id,
        coalesce(warehouse_id IS NULL OR usage NOT IN ('internal', 'transit'), true) AS is_outside
    FROM stock_location
),

-- A move that is not done is on its way to its final location, as in Odoo's own forecast.
moves AS NOT MATERIALIZED (
    SELECT
        move.id, move.reference, move.purchase_line_id, move.origin_returned_move_id,
        move.picking_id, move.state, move.date, move.date_deadline, move.create_date,
        move.write_date, move.product_id,
        move.state NOT IN ('done', 'cancel') AS is_pending,
        CASE move.state
            WHEN 'done' THEN (
                SELECT coalesce(sum(quantity_product_uom), 0)
                FROM stock_move_line WHERE move_id = move.id
            )
            ELSE move.product_qty
        END AS quantity,
        origin.warehouse_id AS from_warehouse, origin.usage AS from_usage,
        target.warehouse_id AS to_warehouse, target.usage AS to_usage,
        target.company_id AS to_company,
        origin.is_outside AS from_outside, target.is_outside AS to_outside
    FROM stock_move AS move
    JOIN places AS origin ON origin.id = move.location_id
    JOIN places AS target ON target.id = CASE move.state
        WHEN 'done' THEN move.location_dest_id
        ELSE coalesce(move.location_final_id, move.location_dest_id)
    END
    WHERE move.state <> 'draft'
),

-- The two halves of a transfer that goes through a transit location.
legs AS (
    SELECT sent.id AS sent_id, came.id AS came_id
    FROM stock_move_move_rel AS link
    JOIN stock_move AS sent ON sent.id = link.move_orig_id
    JOIN stock_move AS came ON came.id = link.move_dest_id
    JOIN stock_location AS origin ON origin.id = sent.location_id
    JOIN stock_location AS transit ON transit.id = came.location_id
    JOIN stock_location AS target ON target.id = came.location_dest_id
    WHERE transit.usage = 'transit' AND transit.warehouse_id IS NULL
      AND origin.warehouse_id <> target.warehouse_id
      AND came.purchase_line_id IS NULL AND sent.state NOT IN ('draft', 'cancel')
),

-- What leaves a warehouse for good: to customers, sister companies, production, subcontractors
-- and vendors.
issues AS (
    SELECT
        moves.*, products.item_id, warehouses.location_id,
        CASE
            WHEN is_pending THEN date
            ELSE greatest(create_date, coalesce(date_deadline, date))
        END AS due_at
    FROM moves
    JOIN products ON products.id = moves.product_id
    JOIN warehouses ON warehouses.id = moves.from_warehouse
    WHERE to_outside AND state <> 'cancel' AND to_usage <> 'inventory'
      AND NOT (to_usage = 'transit' AND to_company IS NOT NULL)
      AND moves.id NOT IN (SELECT sent_id FROM legs)
),

-- What enters a warehouse from outside the company's warehouses.
arrivals AS (
    SELECT
        moves.*, products.item_id, warehouses.location_id,
        CASE WHEN origin_returned_move_id IS NULL THEN purchase_line_id END AS line_id
    FROM moves
    JOIN products ON products.id = moves.product_id
    JOIN warehouses ON warehouses.id = moves.to_warehouse
    WHERE from_outside AND from_usage <> 'inventory'
      AND moves.id NOT IN (SELECT came_id FROM legs)
)
