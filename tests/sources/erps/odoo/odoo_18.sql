-- A made-up company in the shape of Odoo 18, with the columns that the queries read.
CREATE TABLE res_company (id int PRIMARY KEY, currency_id int);
INSERT INTO res_company VALUES (1, 3);
CREATE TABLE res_country (id int PRIMARY KEY, code varchar(2));
INSERT INTO res_country VALUES (38, 'CA');
CREATE TABLE res_currency_rate (currency_id int, company_id int, name date, rate numeric);
INSERT INTO res_currency_rate VALUES (125, 1, '2026-01-01', 0.5), (125, 1, '2026-06-01', 0.4);
CREATE TABLE res_partner (
    id int PRIMARY KEY, name varchar, country_id int, active bool,
    commercial_partner_id int GENERATED ALWAYS AS (id) STORED
);
INSERT INTO res_partner VALUES
    (10, 'Roy Parts', 38, true), (11, 'Weber GmbH', NULL, true), (20, 'A customer', 38, true);
CREATE TABLE uom_uom (id int PRIMARY KEY, name jsonb, factor numeric);
INSERT INTO uom_uom VALUES (1, '{"en_US": "Units"}', 1), (2, '{"en_US": "Dozens"}', 0.08333333333333333);
CREATE TABLE product_category (id int PRIMARY KEY, complete_name varchar, parent_path varchar);
INSERT INTO product_category VALUES (1, 'All / Filters', '1/');
CREATE TABLE product_template (
    id int PRIMARY KEY, name jsonb, categ_id int, is_storable bool, purchase_ok bool,
    uom_id int, uom_po_id int, list_price numeric DEFAULT 10
);
INSERT INTO product_template VALUES
    (1, '{"en_US": "Fuel filter"}', 1, true, true, 1, 2),
    (2, '{"en_US": "Old filter"}', 1, true, true, 1, 1),
    (3, '{"en_US": "Freight"}', 1, false, true, 1, 1);
CREATE TABLE product_product (
    id int PRIMARY KEY, product_tmpl_id int, default_code varchar, standard_price jsonb,
    active bool, write_date timestamp
);
INSERT INTO product_product VALUES
    (1, 1, 'FILTER', '{"1": 4.5}', true, '2025-01-01'),
    (2, 2, NULL, NULL, false, '2025-06-01 12:00'),
    (3, 3, 'FREIGHT', NULL, true, '2025-01-01');
CREATE TABLE product_supplierinfo (
    id int PRIMARY KEY, partner_id int, product_tmpl_id int, product_id int, sequence int,
    delay int, min_qty numeric, price numeric, discount numeric, currency_id int,
    date_start date, date_end date
);
INSERT INTO product_supplierinfo VALUES
    (1, 10, 1, NULL, 1, 14, 2, 60, 10, 3, NULL, NULL),
    (2, 10, 1, NULL, 1, 14, 50, 48, 0, 3, NULL, NULL),  -- a quantity break
    (3, 10, 1, NULL, 1, 14, 1, 36, 0, 3, NULL, '2025-12-31'),  -- expired
    (4, 11, 1, 1, 2, 30, 0, 40, NULL, 125, NULL, NULL);  -- in euros
CREATE TABLE product_pricelist (id int, name jsonb, currency_id int, active bool, write_date timestamp);
INSERT INTO product_pricelist VALUES (1, '{"en_US": "Trade"}', 3, true, '2025-01-01');
CREATE TABLE product_pricelist_item (
    create_date timestamp, date_start timestamp, date_end timestamp, compute_price varchar,
    fixed_price numeric, percent_price float8, price_discount numeric, base varchar,
    pricelist_id int DEFAULT 1, applied_on varchar DEFAULT '1_product',
    product_tmpl_id int DEFAULT 1, product_id int, categ_id int
);
INSERT INTO product_pricelist_item VALUES
    ('2026-02-10 15:00', '2026-04-06 04:00', '2026-04-13 03:59', 'fixed', 8, NULL),
    ('2026-03-03 15:00', '2026-05-04 04:00', '2026-05-11 03:59', 'fixed', 8, NULL),  -- too new
    ('2026-02-10 15:00', '2026-06-01 04:00', '2026-06-08 03:59', 'fixed', 12, NULL),  -- a rise
    ('2026-02-10 15:00', '2026-01-01 05:00', NULL, 'percentage', NULL, 5);  -- a standing discount
CREATE TABLE stock_warehouse (
    id int PRIMARY KEY, code varchar(5), name varchar, company_id int, in_type_id int, active bool,
    int_type_id int, lot_stock_id int
);
INSERT INTO stock_warehouse VALUES (1, 'WH', 'Hub', 1, 1, true, 5, 5), (2, 'WH2', 'Shop', 1, 3, true, 6, 7);
CREATE TABLE ir_model_data (module varchar, name varchar, res_id int);
CREATE TABLE stock_route (id int, sequence int, supplied_wh_id int, supplier_wh_id int, active bool);
INSERT INTO stock_route VALUES (7, 0, 2, 1, true);
CREATE TABLE stock_rule (route_id int, delay int, active bool);
CREATE TABLE stock_route_product (route_id int, product_id int);
CREATE TABLE stock_route_categ (route_id int, categ_id int);
CREATE TABLE stock_move_move_rel (move_orig_id int, move_dest_id int);
CREATE TABLE stock_location (id int PRIMARY KEY, usage varchar, warehouse_id int, company_id int);
INSERT INTO stock_location VALUES
    (1, 'supplier', NULL), (2, 'customer', NULL), (3, 'inventory', NULL), (4, 'production', NULL),
    (5, 'internal', 1), (6, 'internal', 1), (7, 'internal', 2);
CREATE TABLE stock_picking_type (id int PRIMARY KEY, warehouse_id int);
INSERT INTO stock_picking_type VALUES (1, 1), (2, NULL);
CREATE TABLE stock_picking (id int PRIMARY KEY, partner_id int, origin varchar);
INSERT INTO stock_picking VALUES (1, 20);
CREATE TABLE purchase_order (
    id int PRIMARY KEY, name varchar, partner_id int, state varchar, picking_type_id int,
    create_date timestamp, date_approve timestamp, write_date timestamp
);
INSERT INTO purchase_order VALUES
    (1, 'P1', 10, 'done', 1, '2026-01-02 15:00', '2026-01-05 15:00', '2026-02-20 15:00'),
    (2, 'P2', 10, 'purchase', 1, '2026-02-20 15:00', '2026-02-20 15:00', '2026-02-20 15:00'),
    (3, 'P3', 10, 'sent', 1, '2026-02-27 15:00', NULL, '2026-02-27 15:00'),
    (4, 'P4', 10, 'cancel', 1, '2026-02-02 15:00', NULL, '2026-02-03 15:00'),
    (5, 'DROP', 10, 'purchase', 2, '2026-02-02 15:00', '2026-02-02 15:00', '2026-02-02 15:00');
CREATE TABLE purchase_order_line (
    id int PRIMARY KEY, order_id int, product_id int, product_uom_qty float8, date_planned timestamp
);
INSERT INTO purchase_order_line VALUES
    (1, 1, 1, 120, '2026-01-19 15:00'), (2, 2, 1, 24, '2026-03-06 15:00'),
    (3, 3, 1, 12, '2026-03-13 15:00'), (4, 4, 1, 600, '2026-02-16 15:00'),
    (5, 5, 1, 36, '2026-02-16 15:00'), (6, 2, NULL, 0, NULL);  -- a note
CREATE TABLE stock_move (
    id serial PRIMARY KEY, reference varchar, state varchar, date timestamp, product_qty numeric,
    location_id int, location_dest_id int, purchase_line_id int, location_final_id int,
    product_id int DEFAULT 1, picking_id int DEFAULT 1, write_date timestamp DEFAULT '2026-01-20 15:00',
    create_date timestamp GENERATED ALWAYS AS (date) STORED, date_deadline timestamp,
    origin_returned_move_id int
);
INSERT INTO stock_move (reference, state, date, product_qty, location_id, location_dest_id, purchase_line_id)
VALUES
    ('COUNT', 'done', '2026-01-02 15:00', 50, 3, 5, NULL),
    ('IN/1', 'done', '2026-01-20 15:00', 108, 1, 5, 1),
    ('IN/1 rest', 'cancel', '2026-01-19 15:00', 12, 1, 5, 1),
    ('IN/2', 'done', '2026-02-25 15:00', 12, 1, 5, 2),
    ('IN/2 rest', 'assigned', '2026-03-06 15:00', 12, 1, 5, 2),
    ('DROP', 'done', '2026-02-10 15:00', 36, 1, 2, 5),
    ('SHELVED', 'done', '2026-01-21 15:00', 30, 5, 6, NULL),
    ('TRANSFER', 'done', '2026-01-22 15:00', 5, 5, 7, NULL),
    ('OUT/1', 'done', '2026-01-27 15:00', 40, 5, 2, NULL),
    ('RETURN', 'done', '2026-01-29 15:00', 4, 2, 5, NULL),
    ('MO/1', 'done', '2026-02-10 15:00', 30, 6, 4, NULL),
    ('OUT/2', 'done', '2026-02-17 15:00', 45, 5, 2, NULL),
    ('OUT/3', 'done', '2026-03-02 02:00', 44, 5, 2, NULL),  -- still 1 March in Montreal
    ('OUT/4', 'done', '2026-03-02 15:00', 1, 5, 2, NULL),
    ('OUT/5', 'confirmed', '2026-02-27 15:00', 20, 5, 2, NULL);
CREATE TABLE stock_move_line AS
SELECT id AS move_id, location_id, location_dest_id, product_qty AS quantity_product_uom
FROM stock_move
WHERE state IN ('done', 'assigned')
