-- ERPNext 15: an item's listed suppliers and its default one, which is preferred.
-- The lead time and the minimum are the item's own, and so the same for all of them.
SELECT
    item.name AS item_id,
    offer.supplier AS supplier_id,
    item.lead_time_days,
    item.min_order_qty,
    NULLIF(pack.conversion_factor, 1) AS order_multiple,
    pack.uom AS purchase_unit,
    pack.conversion_factor AS units_per_purchase_unit,
    offer.preferred
FROM (
    SELECT parent, supplier, MAX(is_default) AS preferred
    FROM (
        SELECT parent, supplier, 0 AS is_default FROM `tabItem Supplier`
        UNION ALL
        SELECT parent, default_supplier, 1 FROM `tabItem Default` WHERE parenttype = 'Item'
    ) AS listed
    GROUP BY parent, supplier
) AS offer
JOIN `tabItem` AS item ON item.name = offer.parent
JOIN `tabSupplier` AS supplier ON supplier.name = offer.supplier
LEFT JOIN `tabUOM Conversion Detail` AS pack
    ON pack.parent = item.name AND pack.uom = item.purchase_uom
WHERE item.is_stock_item AND item.is_purchase_item AND NOT item.has_variants
  AND NOT supplier.disabled
