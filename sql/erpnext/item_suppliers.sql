-- ERPNext 15: an item's listed suppliers, those with a price for it, and its default one, which
-- is preferred: the item's own, else its group's, else its brand's. Blocked suppliers are left out.
-- The price is the one that ERPNext would put on an order. The minimum is the item's own.
WITH options AS (
    SELECT
        MAX(IF(field = 'buying_price_list', value, NULL)) AS price_list,
        MAX(IF(field = 'default_currency', value, NULL)) AS currency
    FROM `tabSingles`
    WHERE doctype IN ('Buying Settings', 'Global Defaults')
),

listed AS (
    SELECT parent AS item_code, supplier, 9 AS standing FROM `tabItem Supplier`
    UNION ALL
    SELECT item_code, supplier, 9 FROM `tabItem Price`
    WHERE buying AND :as_of BETWEEN COALESCE(valid_from, :as_of) AND COALESCE(valid_upto, :as_of)
    UNION ALL
    SELECT parent, default_supplier, 1 FROM `tabItem Default` WHERE parenttype = 'Item'
    UNION ALL
    SELECT item.name, shared.default_supplier, 2
    FROM `tabItem Default` AS shared JOIN `tabItem` AS item ON item.item_group = shared.parent
    WHERE shared.parenttype = 'Item Group'
    UNION ALL
    SELECT item.name, shared.default_supplier, 3
    FROM `tabItem Default` AS shared JOIN `tabItem` AS item ON item.brand = shared.parent
    WHERE shared.parenttype = 'Brand'
),

offers AS (
    SELECT
        listed.item_code, listed.supplier, supplier.default_price_list,
        MIN(standing) AS standing,
        MIN(MIN(standing)) OVER (PARTITION BY listed.item_code) AS best
    FROM listed
    JOIN goods ON goods.item_code = listed.item_code
    JOIN `tabSupplier` AS supplier ON supplier.name = listed.supplier
    WHERE NOT supplier.disabled AND NOT supplier.prevent_pos AND NOT (
        supplier.on_hold AND COALESCE(supplier.hold_type, '') IN ('All', 'Invoices')
        AND COALESCE(supplier.release_date, :as_of) >= :as_of
    )
    GROUP BY listed.item_code, listed.supplier, supplier.default_price_list
),

priced AS (
    SELECT
        item.name AS item_id,
        offers.supplier AS supplier_id,
        COALESCE(NULLIF(price.lead_time_days, 0), item.lead_time_days) AS lead_time_days,
        NULLIF(price.price_list_rate, 0) / IF(price.uom = pack.uom, pack.conversion_factor, 1)
            * IF(price.currency = options.currency, 1, (
                SELECT exchange_rate FROM `tabCurrency Exchange`
                WHERE from_currency = price.currency AND to_currency = options.currency
                  AND for_buying AND date <= :as_of
                ORDER BY date DESC LIMIT 1
            )) AS unit_price,
        item.min_order_qty,
        NULLIF(pack.conversion_factor, 1) AS order_multiple,
        COALESCE(pack.uom, item.stock_uom) AS purchase_unit,
        NULLIF(pack.conversion_factor, 1) AS units_per_purchase_unit,
        offers.standing = offers.best AND offers.best < 9 AS preferred,
        ROW_NUMBER() OVER (
            PARTITION BY item.name, offers.supplier
            ORDER BY
                COALESCE(price.supplier, '') = '',
                COALESCE(price.uom, '') NOT IN ('', COALESCE(pack.uom, item.stock_uom)),
                price.valid_from DESC, price.uom DESC, price.name
        ) AS choice
    FROM offers
    CROSS JOIN options
    JOIN `tabItem` AS item ON item.name = offers.item_code
    LEFT JOIN `tabUOM Conversion Detail` AS pack
        ON pack.parent = item.name AND pack.uom = item.purchase_uom
    LEFT JOIN `tabItem Price` AS price
        ON price.item_code = item.name AND COALESCE(price.batch_no, '') = ''
        AND price.price_list = COALESCE(NULLIF(offers.default_price_list, ''), options.price_list)
        AND :as_of BETWEEN COALESCE(price.valid_from, :as_of) AND COALESCE(price.valid_upto, :as_of)
        AND COALESCE(price.supplier, '') IN ('', offers.supplier)
        AND (
            COALESCE(price.uom, '') IN ('', COALESCE(pack.uom, item.stock_uom))
            OR price.uom = item.stock_uom AND COALESCE(price.supplier, '') = ''
        )
)

SELECT
    item_id, supplier_id, lead_time_days, unit_price, min_order_qty, order_multiple, purchase_unit,
    units_per_purchase_unit, preferred
FROM priced
WHERE choice = 1
