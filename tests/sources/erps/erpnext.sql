-- A made-up company in the shape of ERPNext 15, with the columns that the queries read.
CREATE TABLE `tabCountry` (name VARCHAR(140), code VARCHAR(140));
INSERT INTO `tabCountry` VALUES ('Canada', 'ca');
CREATE TABLE `tabSupplier` (
    name VARCHAR(140), supplier_name VARCHAR(140), country VARCHAR(140), disabled INT
);
INSERT INTO `tabSupplier` VALUES
    ('ROY', 'Roy Parts', 'Canada', 0), ('WEBER', 'Weber GmbH', NULL, 0), ('GONE', 'Gone', NULL, 1);
CREATE TABLE `tabItem` (
    name VARCHAR(140), item_code VARCHAR(140), item_name VARCHAR(140), item_group VARCHAR(140),
    is_stock_item INT, is_purchase_item INT, has_variants INT, disabled INT, end_of_life DATE,
    modified DATETIME(6), last_purchase_rate DECIMAL(21, 9), valuation_rate DECIMAL(21, 9),
    lead_time_days INT, min_order_qty DECIMAL(21, 9), purchase_uom VARCHAR(140)
);
INSERT INTO `tabItem` VALUES
    ('FILTER', 'FILTER', 'Fuel filter', 'Filters', 1, 1, 0, 0, '2099-12-31', '2025-01-01', 4.5, 0, 14, 24, 'Dozen'),
    ('OLD', 'OLD', 'Old filter', 'Filters', 1, 1, 0, 1, '2099-12-31', '2025-06-01 12:00', 0, 0, 0, 0, NULL),
    ('FREIGHT', 'FREIGHT', 'Freight', 'Services', 0, 1, 0, 0, NULL, '2025-01-01', 0, 0, 0, 0, NULL);
CREATE TABLE `tabItem Supplier` (parent VARCHAR(140), supplier VARCHAR(140));
INSERT INTO `tabItem Supplier` VALUES ('FILTER', 'ROY'), ('FILTER', 'WEBER'), ('FILTER', 'GONE');
CREATE TABLE `tabItem Default` (parent VARCHAR(140), parenttype VARCHAR(140), default_supplier VARCHAR(140));
INSERT INTO `tabItem Default` VALUES ('FILTER', 'Item', 'ROY'), ('OLD', 'Item', NULL);
CREATE TABLE `tabUOM Conversion Detail` (parent VARCHAR(140), uom VARCHAR(140), conversion_factor DECIMAL(21, 9));
INSERT INTO `tabUOM Conversion Detail` VALUES ('FILTER', 'Nos', 1), ('FILTER', 'Dozen', 12);
CREATE TABLE `tabDelivery Note` (name VARCHAR(140), customer VARCHAR(140), is_internal_customer INT);
INSERT INTO `tabDelivery Note` VALUES
    ('OUT/1', 'C', 0), ('RETURN', 'C', 0), ('OUT/3', 'C', 0), ('OUT/4', 'C', 0), ('VOID', 'C', 0);
CREATE TABLE `tabSales Invoice` (name VARCHAR(140), customer VARCHAR(140), is_internal_customer INT);
INSERT INTO `tabSales Invoice` VALUES ('OUT/2', 'C', 0);
CREATE TABLE `tabStock Entry` (name VARCHAR(140), purpose VARCHAR(140));
INSERT INTO `tabStock Entry` VALUES ('TRANSFER', 'Material Transfer'), ('MO/1', 'Manufacture');
CREATE TABLE `tabStock Ledger Entry` (
    voucher_type VARCHAR(140), voucher_no VARCHAR(140), posting_date DATE, warehouse VARCHAR(140),
    actual_qty DECIMAL(21, 9), qty_after_transaction DECIMAL(21, 9), is_cancelled INT,
    item_code VARCHAR(140) DEFAULT 'FILTER', posting_time TIME(6) DEFAULT '10:00',
    creation DATETIME(6) DEFAULT (TIMESTAMP(posting_date, '21:00'))
);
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
CREATE TABLE `tabSales Order` (name VARCHAR(140), docstatus INT, status VARCHAR(140), transaction_date DATE);
INSERT INTO `tabSales Order` VALUES ('S1', 1, 'To Deliver', '2026-02-20'), ('S2', 1, 'Closed', '2026-02-20');
CREATE TABLE `tabSales Order Item` (
    parent VARCHAR(140), item_code VARCHAR(140), warehouse VARCHAR(140), delivery_date DATE,
    qty DECIMAL(21, 9), delivered_qty DECIMAL(21, 9), conversion_factor DECIMAL(21, 9),
    delivered_by_supplier INT
);
INSERT INTO `tabSales Order Item` VALUES
    ('S1', 'FILTER', 'WH', '2026-02-27', 32, 22, 2, 0), ('S2', 'FILTER', 'WH', '2026-02-27', 9, 0, 1, 0);
CREATE TABLE `tabPurchase Order` (
    name VARCHAR(140), supplier VARCHAR(140), docstatus INT, status VARCHAR(140),
    transaction_date DATE, modified DATETIME(6)
);
INSERT INTO `tabPurchase Order` VALUES
    ('P1', 'ROY', 1, 'Closed', '2026-01-05', '2026-01-20 10:00'),
    ('P2', 'ROY', 1, 'To Receive and Bill', '2026-02-20', '2026-02-25 10:00'),
    ('P3', 'ROY', 0, 'Draft', '2026-02-27', '2026-02-27 10:00'),
    ('P4', 'ROY', 2, 'Cancelled', '2026-02-02', '2026-02-03 10:00'),
    ('DROP', 'ROY', 1, 'Delivered', '2026-02-02', '2026-02-10 10:00');
CREATE TABLE `tabPurchase Order Item` (
    parent VARCHAR(140), item_code VARCHAR(140), warehouse VARCHAR(140), schedule_date DATE,
    qty DECIMAL(21, 9), received_qty DECIMAL(21, 9), stock_qty DECIMAL(21, 9), delivered_by_supplier INT
);
INSERT INTO `tabPurchase Order Item` VALUES
    ('P1', 'FILTER', 'WH', '2026-01-19', 10, 9, 120, 0),
    ('P2', 'FILTER', 'WH', '2026-03-06', 1, 1, 12, 0), ('P2', 'FILTER', 'WH', '2026-03-06', 1, 0, 12, 0),
    ('P3', 'FILTER', 'WH', '2026-03-13', 1, 0, 12, 0), ('P4', 'FILTER', 'WH', '2026-02-16', 50, 0, 600, 0),
    ('DROP', 'FILTER', NULL, '2026-02-16', 3, 0, 36, 1);
CREATE TABLE `tabPurchase Receipt` (name VARCHAR(140), docstatus INT, posting_date DATE);
INSERT INTO `tabPurchase Receipt` VALUES ('IN/1', 1, '2026-01-20'), ('VOID', 2, '2026-01-19');
CREATE TABLE `tabPurchase Receipt Item` (
    parent VARCHAR(140), purchase_order VARCHAR(140), item_code VARCHAR(140), stock_qty DECIMAL(21, 9)
);
INSERT INTO `tabPurchase Receipt Item` VALUES ('IN/1', 'P1', 'FILTER', 108), ('VOID', 'P1', 'FILTER', 120);
CREATE TABLE `tabPurchase Invoice` (name VARCHAR(140), docstatus INT, posting_date DATE, update_stock INT);
INSERT INTO `tabPurchase Invoice` VALUES ('IN/2', 1, '2026-02-25', 1), ('BILL', 1, '2026-01-25', 0);
CREATE TABLE `tabPurchase Invoice Item` LIKE `tabPurchase Receipt Item`;
INSERT INTO `tabPurchase Invoice Item` VALUES ('IN/2', 'P2', 'FILTER', 12), ('BILL', 'P1', 'FILTER', 108)
