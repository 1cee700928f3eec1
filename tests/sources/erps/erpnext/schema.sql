-- Written by make_schema.py from the doctype files of ERPNext 15.109.0.
CREATE TABLE `tabCountry` (
    `name` VARCHAR(140), `code` VARCHAR(140)
);
CREATE TABLE `tabCurrency Exchange` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `date` DATE, `from_currency` VARCHAR(140),
    `to_currency` VARCHAR(140), `exchange_rate` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `for_buying` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabDelivery Note` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `customer` VARCHAR(140), `company` VARCHAR(140),
    `posting_date` DATE, `posting_time` TIME(6), `is_return` INT NOT NULL DEFAULT 0,
    `currency` VARCHAR(140), `status` VARCHAR(140), `is_internal_customer` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabItem` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `item_code` VARCHAR(140), `item_name` VARCHAR(140),
    `item_group` VARCHAR(140), `stock_uom` VARCHAR(140), `disabled` INT NOT NULL DEFAULT 0,
    `is_stock_item` INT NOT NULL DEFAULT 0, `valuation_rate` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `brand` VARCHAR(140), `end_of_life` DATE, `has_variants` INT NOT NULL DEFAULT 0,
    `is_purchase_item` INT NOT NULL DEFAULT 0, `purchase_uom` VARCHAR(140),
    `min_order_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `lead_time_days` INT NOT NULL DEFAULT 0,
    `last_purchase_rate` DECIMAL(21,9) NOT NULL DEFAULT 0, `customer` VARCHAR(140),
    `delivered_by_supplier` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabItem Default` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `company` VARCHAR(140), `default_price_list` VARCHAR(140), `default_supplier` VARCHAR(140)
);
CREATE TABLE `tabItem Price` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `item_code` VARCHAR(140), `uom` VARCHAR(140),
    `item_name` VARCHAR(140), `brand` VARCHAR(140), `price_list` VARCHAR(140),
    `customer` VARCHAR(140), `supplier` VARCHAR(140), `buying` INT NOT NULL DEFAULT 0,
    `currency` VARCHAR(140), `price_list_rate` DECIMAL(21,9) NOT NULL DEFAULT 0, `valid_from` DATE,
    `lead_time_days` INT NOT NULL DEFAULT 0, `valid_upto` DATE, `batch_no` VARCHAR(140)
);
CREATE TABLE `tabItem Supplier` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `supplier` VARCHAR(140)
);
CREATE TABLE `tabMaterial Request` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `material_request_type` VARCHAR(140),
    `customer` VARCHAR(140), `schedule_date` DATE, `company` VARCHAR(140), `transaction_date` DATE,
    `status` VARCHAR(140), `buying_price_list` VARCHAR(140)
);
CREATE TABLE `tabMaterial Request Item` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `item_code` VARCHAR(140), `item_name` VARCHAR(140), `qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `uom` VARCHAR(140), `conversion_factor` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `stock_uom` VARCHAR(140), `warehouse` VARCHAR(140), `schedule_date` DATE,
    `stock_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `item_group` VARCHAR(140), `brand` VARCHAR(140),
    `min_order_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `actual_qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `ordered_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `received_qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `from_warehouse` VARCHAR(140), `price_list_rate` DECIMAL(21,9) NOT NULL DEFAULT 0
);
CREATE TABLE `tabPacked Item` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `item_code` VARCHAR(140), `item_name` VARCHAR(140), `warehouse` VARCHAR(140),
    `qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `batch_no` VARCHAR(140),
    `actual_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `uom` VARCHAR(140),
    `parent_detail_docname` VARCHAR(140), `conversion_factor` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `ordered_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `delivered_by_supplier` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabPurchase Invoice` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `supplier` VARCHAR(140), `supplier_name` VARCHAR(140),
    `is_return` INT NOT NULL DEFAULT 0, `company` VARCHAR(140), `posting_date` DATE,
    `posting_time` TIME(6), `on_hold` INT NOT NULL DEFAULT 0, `release_date` DATE,
    `currency` VARCHAR(140), `buying_price_list` VARCHAR(140),
    `update_stock` INT NOT NULL DEFAULT 0, `status` VARCHAR(140)
);
CREATE TABLE `tabPurchase Invoice Item` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `item_code` VARCHAR(140), `item_name` VARCHAR(140),
    `received_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `rejected_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `stock_uom` VARCHAR(140), `uom` VARCHAR(140),
    `conversion_factor` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `stock_qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `price_list_rate` DECIMAL(21,9) NOT NULL DEFAULT 0, `warehouse` VARCHAR(140),
    `batch_no` VARCHAR(140), `brand` VARCHAR(140), `item_group` VARCHAR(140),
    `purchase_order` VARCHAR(140), `po_detail` VARCHAR(140),
    `valuation_rate` DECIMAL(21,9) NOT NULL DEFAULT 0, `from_warehouse` VARCHAR(140),
    `material_request_item` VARCHAR(140), `delivered_by_supplier` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabPurchase Order` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `supplier` VARCHAR(140), `supplier_name` VARCHAR(140),
    `company` VARCHAR(140), `transaction_date` DATE, `schedule_date` DATE, `customer` VARCHAR(140),
    `currency` VARCHAR(140), `buying_price_list` VARCHAR(140), `status` VARCHAR(140)
);
CREATE TABLE `tabPurchase Order Item` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `item_code` VARCHAR(140), `item_name` VARCHAR(140), `schedule_date` DATE,
    `qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `stock_uom` VARCHAR(140), `uom` VARCHAR(140),
    `conversion_factor` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `price_list_rate` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `last_purchase_rate` DECIMAL(21,9) NOT NULL DEFAULT 0, `warehouse` VARCHAR(140),
    `material_request_item` VARCHAR(140), `delivered_by_supplier` INT NOT NULL DEFAULT 0,
    `item_group` VARCHAR(140), `brand` VARCHAR(140), `stock_qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `received_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `actual_qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `from_warehouse` VARCHAR(140)
);
CREATE TABLE `tabPurchase Receipt` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `supplier` VARCHAR(140), `supplier_name` VARCHAR(140),
    `posting_date` DATE, `posting_time` TIME(6), `company` VARCHAR(140),
    `is_return` INT NOT NULL DEFAULT 0, `currency` VARCHAR(140), `buying_price_list` VARCHAR(140),
    `status` VARCHAR(140)
);
CREATE TABLE `tabPurchase Receipt Item` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `item_code` VARCHAR(140), `item_name` VARCHAR(140),
    `received_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `rejected_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `uom` VARCHAR(140), `stock_uom` VARCHAR(140),
    `conversion_factor` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `price_list_rate` DECIMAL(21,9) NOT NULL DEFAULT 0, `warehouse` VARCHAR(140),
    `purchase_order` VARCHAR(140), `schedule_date` DATE,
    `stock_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `purchase_order_item` VARCHAR(140),
    `brand` VARCHAR(140), `item_group` VARCHAR(140),
    `valuation_rate` DECIMAL(21,9) NOT NULL DEFAULT 0, `material_request_item` VARCHAR(140),
    `from_warehouse` VARCHAR(140), `batch_no` VARCHAR(140)
);
CREATE TABLE `tabSales Invoice` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `customer` VARCHAR(140), `is_return` INT NOT NULL DEFAULT 0,
    `company` VARCHAR(140), `posting_date` DATE, `posting_time` TIME(6), `currency` VARCHAR(140),
    `update_stock` INT NOT NULL DEFAULT 0, `status` VARCHAR(140),
    `is_internal_customer` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabSales Order` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `customer` VARCHAR(140), `company` VARCHAR(140),
    `transaction_date` DATE, `delivery_date` DATE, `currency` VARCHAR(140), `status` VARCHAR(140),
    `is_internal_customer` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabSales Order Item` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `item_code` VARCHAR(140), `item_name` VARCHAR(140), `delivery_date` DATE,
    `qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `stock_uom` VARCHAR(140), `uom` VARCHAR(140),
    `conversion_factor` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `stock_qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `price_list_rate` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `delivered_by_supplier` INT NOT NULL DEFAULT 0, `supplier` VARCHAR(140),
    `warehouse` VARCHAR(140), `brand` VARCHAR(140), `item_group` VARCHAR(140),
    `valuation_rate` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `actual_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `ordered_qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `delivered_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `transaction_date` DATE,
    `purchase_order` VARCHAR(140), `purchase_order_item` VARCHAR(140),
    `material_request_item` VARCHAR(140), `is_stock_item` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabSingles` (
    `doctype` VARCHAR(140), `field` VARCHAR(140), `value` TEXT
);
CREATE TABLE `tabStock Entry` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `purpose` VARCHAR(140), `company` VARCHAR(140),
    `purchase_order` VARCHAR(140), `subcontracting_order` VARCHAR(140), `posting_date` DATE,
    `posting_time` TIME(6), `from_warehouse` VARCHAR(140), `supplier` VARCHAR(140),
    `supplier_name` VARCHAR(140), `add_to_transit` INT NOT NULL DEFAULT 0,
    `is_return` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabStock Entry Detail` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `s_warehouse` VARCHAR(140), `t_warehouse` VARCHAR(140), `item_code` VARCHAR(140),
    `item_name` VARCHAR(140), `qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `valuation_rate` DECIMAL(21,9) NOT NULL DEFAULT 0, `uom` VARCHAR(140),
    `conversion_factor` DECIMAL(21,9) NOT NULL DEFAULT 0, `stock_uom` VARCHAR(140),
    `transfer_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `batch_no` VARCHAR(140),
    `actual_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `material_request_item` VARCHAR(140),
    `ste_detail` VARCHAR(140), `item_group` VARCHAR(140), `po_detail` VARCHAR(140)
);
CREATE TABLE `tabStock Ledger Entry` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `item_code` VARCHAR(140), `batch_no` VARCHAR(140),
    `warehouse` VARCHAR(140), `posting_date` DATE, `posting_time` TIME(6),
    `voucher_type` VARCHAR(140), `voucher_no` VARCHAR(140),
    `actual_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `stock_uom` VARCHAR(140),
    `qty_after_transaction` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `valuation_rate` DECIMAL(21,9) NOT NULL DEFAULT 0, `company` VARCHAR(140),
    `is_cancelled` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabSubcontracting Order` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `purchase_order` VARCHAR(140), `supplier` VARCHAR(140),
    `supplier_name` VARCHAR(140), `company` VARCHAR(140), `transaction_date` DATE,
    `schedule_date` DATE, `status` VARCHAR(140)
);
CREATE TABLE `tabSubcontracting Order Item` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `item_code` VARCHAR(140), `item_name` VARCHAR(140), `schedule_date` DATE,
    `qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `stock_uom` VARCHAR(140),
    `conversion_factor` DECIMAL(21,9) NOT NULL DEFAULT 0, `warehouse` VARCHAR(140),
    `received_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `material_request_item` VARCHAR(140),
    `purchase_order_item` VARCHAR(140)
);
CREATE TABLE `tabSubcontracting Receipt` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `supplier` VARCHAR(140), `supplier_name` VARCHAR(140),
    `posting_date` DATE, `posting_time` TIME(6), `company` VARCHAR(140), `status` VARCHAR(140),
    `is_return` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabSubcontracting Receipt Item` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `item_code` VARCHAR(140), `item_name` VARCHAR(140),
    `received_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `rejected_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `stock_uom` VARCHAR(140),
    `conversion_factor` DECIMAL(21,9) NOT NULL DEFAULT 0, `warehouse` VARCHAR(140),
    `subcontracting_order` VARCHAR(140), `schedule_date` DATE, `batch_no` VARCHAR(140),
    `subcontracting_order_item` VARCHAR(140), `brand` VARCHAR(140),
    `purchase_order_item` VARCHAR(140), `purchase_order` VARCHAR(140)
);
CREATE TABLE `tabSupplier` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `supplier_name` VARCHAR(140), `country` VARCHAR(140),
    `disabled` INT NOT NULL DEFAULT 0, `prevent_pos` INT NOT NULL DEFAULT 0,
    `default_currency` VARCHAR(140), `default_price_list` VARCHAR(140),
    `on_hold` INT NOT NULL DEFAULT 0, `hold_type` VARCHAR(140), `release_date` DATE
);
CREATE TABLE `tabUOM Conversion Detail` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `uom` VARCHAR(140), `conversion_factor` DECIMAL(21,9) NOT NULL DEFAULT 0
);
CREATE TABLE `tabWarehouse` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `warehouse_name` VARCHAR(140),
    `is_group` INT NOT NULL DEFAULT 0, `company` VARCHAR(140), `disabled` INT NOT NULL DEFAULT 0,
    `warehouse_type` VARCHAR(140), `default_in_transit_warehouse` VARCHAR(140),
    `is_rejected_warehouse` INT NOT NULL DEFAULT 0
);
CREATE TABLE `tabWork Order` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `status` VARCHAR(140), `item_name` VARCHAR(140),
    `company` VARCHAR(140), `qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `wip_warehouse` VARCHAR(140),
    `planned_start_date` DATETIME(6), `stock_uom` VARCHAR(140),
    `material_request_item` VARCHAR(140), `source_warehouse` VARCHAR(140)
);
CREATE TABLE `tabWork Order Item` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `item_code` VARCHAR(140), `source_warehouse` VARCHAR(140), `item_name` VARCHAR(140),
    `required_qty` DECIMAL(21,9) NOT NULL DEFAULT 0,
    `consumed_qty` DECIMAL(21,9) NOT NULL DEFAULT 0, `stock_uom` VARCHAR(140)
);
-- The Pricing Rule tables were added by hand, after the fields that its source declares.
CREATE TABLE `tabPricing Rule` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `disable` INT NOT NULL DEFAULT 0,
    `price_or_product_discount` VARCHAR(140), `warehouse` VARCHAR(140),
    `coupon_code_based` INT NOT NULL DEFAULT 0, `selling` INT NOT NULL DEFAULT 0,
    `applicable_for` VARCHAR(140), `valid_from` DATE, `valid_upto` DATE,
    `rate_or_discount` VARCHAR(140), `discount_percentage` DECIMAL(21,9) NOT NULL DEFAULT 0
);
CREATE TABLE `tabPricing Rule Brand` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `brand` VARCHAR(140)
);
CREATE TABLE `tabPricing Rule Item Code` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `item_code` VARCHAR(140)
);
CREATE TABLE `tabPricing Rule Item Group` (
    `name` VARCHAR(140), `creation` DATETIME(6), `modified` DATETIME(6),
    `docstatus` INT NOT NULL DEFAULT 0, `parent` VARCHAR(140), `parenttype` VARCHAR(140),
    `item_group` VARCHAR(140)
);
