-- A made-up company, for the tables of schema.sql.
INSERT INTO `tabSingles` VALUES
    ('Buying Settings', 'buying_price_list', 'Buying'), ('Global Defaults', 'default_currency', 'CAD');
INSERT INTO `tabCountry` VALUES ('Canada', 'ca');
INSERT INTO `tabCurrency Exchange` (from_currency, to_currency, date, exchange_rate, for_buying) VALUES
    ('EUR', 'CAD', '2026-01-01', 2, 1), ('EUR', 'CAD', '2026-06-01', 2.5, 1);
INSERT INTO `tabWarehouse` (name, company) VALUES ('WH', 'Acme'), ('WH2', 'Acme');
INSERT INTO `tabSupplier` (name, supplier_name, country, disabled, default_price_list) VALUES
    ('ROY', 'Roy Parts', 'Canada', 0, NULL), ('WEBER', 'Weber GmbH', NULL, 0, 'Euros'),
    ('GONE', 'Gone', NULL, 1, NULL);
INSERT INTO `tabItem` (
    name, item_name, is_stock_item, is_purchase_item, disabled, end_of_life, modified,
    last_purchase_rate, lead_time_days, min_order_qty, stock_uom, purchase_uom
) VALUES
    ('FILTER', 'Fuel filter', 1, 1, 0, '2099-12-31', '2025-01-01', 4.5, 14, 24, 'Nos', 'Dozen'),
    ('OLD', 'Old filter', 1, 1, 1, '2099-12-31', '2025-06-01 12:00', 0, 0, 0, 'Nos', NULL),
    ('FREIGHT', 'Freight', 0, 1, 0, NULL, '2025-01-01', 0, 0, 0, 'Nos', NULL);
INSERT INTO `tabItem Supplier` (parent, supplier) VALUES
    ('FILTER', 'ROY'), ('FILTER', 'WEBER'), ('FILTER', 'GONE');
INSERT INTO `tabItem Default` (parent, parenttype, default_supplier) VALUES
    ('FILTER', 'Item', 'ROY'), ('OLD', 'Item', NULL);
INSERT INTO `tabUOM Conversion Detail` (parent, uom, conversion_factor) VALUES
    ('FILTER', 'Nos', 1), ('FILTER', 'Dozen', 12);
INSERT INTO `tabItem Price`
    (item_code, price_list, buying, supplier, uom, currency, price_list_rate, valid_from, valid_upto)
VALUES
    ('FILTER', 'Buying', 1, NULL, 'Nos', 'CAD', 9, '2026-02-01', NULL),
    ('FILTER', 'Buying', 1, 'ROY', 'Dozen', 'CAD', 48, '2025-01-01', NULL),
    ('FILTER', 'Buying', 1, 'ROY', 'Dozen', 'CAD', 54, '2026-01-01', NULL),
    ('FILTER', 'Buying', 1, 'ROY', 'Dozen', 'CAD', 36, '2026-01-15', '2026-01-31'),
    ('FILTER', 'Euros', 1, NULL, 'Dozen', 'EUR', 40, '2025-01-01', NULL);
INSERT INTO `tabPricing Rule`
    (name, creation, selling, applicable_for, valid_from, valid_upto, discount_percentage)
VALUES
    ('SPRING', '2026-02-10 10:00', 1, '', '2026-04-06', '2026-04-12', 20),
    ('TOO NEW', '2026-03-03 10:00', 1, '', '2026-05-04', '2026-05-10', 20),
    ('STANDING', '2026-02-10 10:00', 1, '', '2026-01-01', NULL, 5),
    ('ONE CUSTOMER', '2026-02-10 10:00', 1, 'Customer', '2026-04-06', '2026-04-12', 30);
UPDATE `tabPricing Rule`
SET price_or_product_discount = 'Price', rate_or_discount = 'Discount Percentage';
INSERT INTO `tabPricing Rule Item Code` (parent, parenttype, item_code)
SELECT name, 'Pricing Rule', 'FILTER' FROM `tabPricing Rule`;
INSERT INTO `tabDelivery Note` (name, customer) VALUES
    ('OUT/1', 'C'), ('RETURN', 'C'), ('OUT/3', 'C'), ('OUT/4', 'C'), ('VOID', 'C');
INSERT INTO `tabSales Invoice` (name, customer) VALUES ('OUT/2', 'C');
INSERT INTO `tabStock Entry` (name, purpose, docstatus, posting_date) VALUES
    ('TRANSFER', 'Material Transfer', 1, '2026-01-22'), ('MO/1', 'Manufacture', 1, '2026-02-10');
INSERT INTO `tabStock Entry Detail` (parent, item_code, s_warehouse, t_warehouse, transfer_qty) VALUES
    ('TRANSFER', 'FILTER', 'WH', 'WH2', 5), ('MO/1', 'FILTER', 'WH', NULL, 30);
INSERT INTO `tabStock Ledger Entry`
    (voucher_type, voucher_no, posting_date, warehouse, actual_qty, qty_after_transaction, is_cancelled)
VALUES
    ('Stock Reconciliation', 'COUNT', '2026-01-02', 'WH', 0, 50, 0),
    ('Purchase Receipt', 'IN/1', '2026-01-20', 'WH', 108, 158, 0),
    ('Stock Entry', 'TRANSFER', '2026-01-22', 'WH', -5, 153, 0),
    ('Stock Entry', 'TRANSFER', '2026-01-22', 'WH2', 5, 5, 0),
    ('Delivery Note', 'OUT/1', '2026-01-27', 'WH', -40, 113, 0),
    ('Delivery Note', 'RETURN', '2026-01-29', 'WH', 4, 117, 0),
    ('Delivery Note', 'VOID', '2026-02-03', 'WH', -100, 17, 1),
    ('Stock Entry', 'MO/1', '2026-02-10', 'WH', -30, 87, 0),
    ('Sales Invoice', 'OUT/2', '2026-02-17', 'WH', -45, 42, 0),
    ('Purchase Invoice', 'IN/2', '2026-02-25', 'WH', 12, 54, 0),
    ('Delivery Note', 'OUT/3', '2026-03-01', 'WH', -44, 10, 0),
    ('Delivery Note', 'OUT/4', '2026-03-02', 'WH', -1, 9, 0);
UPDATE `tabStock Ledger Entry` SET item_code = 'FILTER', creation = TIMESTAMP(posting_date, '21:00');
INSERT INTO `tabSales Order` (name, docstatus, status, transaction_date) VALUES
    ('S1', 1, 'To Deliver', '2026-02-20'), ('S2', 1, 'Closed', '2026-02-20');
INSERT INTO `tabSales Order Item`
    (parent, item_code, warehouse, delivery_date, qty, delivered_qty, conversion_factor)
VALUES ('S1', 'FILTER', 'WH', '2026-02-27', 32, 22, 2), ('S2', 'FILTER', 'WH', '2026-02-27', 9, 0, 1);
INSERT INTO `tabPurchase Order` (name, supplier, docstatus, status, transaction_date, modified) VALUES
    ('P1', 'ROY', 1, 'Closed', '2026-01-05', '2026-01-20 10:00'),
    ('P2', 'ROY', 1, 'To Receive and Bill', '2026-02-20', '2026-02-25 10:00'),
    ('P3', 'ROY', 0, 'Draft', '2026-02-27', '2026-02-27 10:00'),
    ('P4', 'ROY', 2, 'Cancelled', '2026-02-02', '2026-02-03 10:00'),
    ('DROP', 'ROY', 1, 'Delivered', '2026-02-02', '2026-02-10 10:00');
INSERT INTO `tabPurchase Order Item` (
    name, parent, item_code, warehouse, schedule_date, qty, received_qty, conversion_factor,
    delivered_by_supplier
) VALUES
    ('a', 'P1', 'FILTER', 'WH', '2026-01-19', 10, 9, 12, 0),
    ('b', 'P2', 'FILTER', 'WH', '2026-03-06', 2, 1, 12, 0),
    ('c', 'P3', 'FILTER', 'WH', '2026-03-13', 1, 0, 12, 0),
    ('d', 'P4', 'FILTER', 'WH', '2026-02-16', 50, 0, 12, 0),
    ('e', 'DROP', 'FILTER', NULL, '2026-02-16', 3, 0, 12, 1);
INSERT INTO `tabPurchase Receipt` (name, docstatus, posting_date) VALUES
    ('IN/1', 1, '2026-01-20'), ('VOID', 2, '2026-01-19');
INSERT INTO `tabPurchase Receipt Item`
    (parent, purchase_order, purchase_order_item, item_code, received_qty, conversion_factor)
VALUES ('IN/1', 'P1', 'a', 'FILTER', 9, 12), ('VOID', 'P1', 'a', 'FILTER', 10, 12);
INSERT INTO `tabPurchase Invoice` (name, docstatus, posting_date, update_stock) VALUES
    ('IN/2', 1, '2026-02-25', 1), ('BILL', 1, '2026-01-25', 0);
INSERT INTO `tabPurchase Invoice Item`
    (parent, purchase_order, po_detail, item_code, received_qty, conversion_factor)
VALUES ('IN/2', 'P2', 'b', 'FILTER', 1, 12), ('BILL', 'P1', 'a', 'FILTER', 9, 12)
