-- Odoo: an offer for each quantity from which a vendor's price falls. As in Odoo, the cheapest
-- valid line counts, and the first vendor in the list is preferred.
-- Odoo 19 has the purchase unit on the price line, where 18 has it on the product, and its factor
-- is the inverse of 18's. to_jsonb reads a column that only one of them has.
WITH rates AS (
    SELECT DISTINCT ON (rate.currency_id) rate.currency_id, rate.rate
    FROM res_currency_rate AS rate, home
    WHERE rate.name <= :as_of AND coalesce(rate.company_id, home.id) = home.id AND rate.rate > 0
    ORDER BY rate.currency_id, rate.name DESC, rate.company_id
),

quotes AS (
    SELECT
        offer.id, offer.sequence, offer.delay, offer.min_qty, offer.price, offer.partner_id,
        products.item_id, vendors.supplier_id, vendors.ordered_from, pack.size,
        version.unit_of_line IS NULL AS is_unit_fixed,
        offer.min_qty * pack.size AS smallest,
        unit.name ->> 'en_US' AS unit,
        stock_unit.name ->> 'en_US' AS stock_unit,
        nullif(offer.price, 0) * (1 - coalesce(offer.discount, 0) / 100) / pack.size * CASE
            WHEN offer.currency_id = home.currency_id THEN 1
            ELSE coalesce(ours.rate, 1) / theirs.rate
        END AS unit_price
    FROM product_supplierinfo AS offer
    JOIN res_partner AS partner ON partner.id = offer.partner_id
    JOIN vendors ON vendors.supplier_id = partner.commercial_partner_id
    JOIN product_template AS template ON template.id = offer.product_tmpl_id
    JOIN products
        ON products.product_tmpl_id = template.id
        AND products.id = coalesce(offer.product_id, products.id)
    CROSS JOIN LATERAL (SELECT (to_jsonb(offer) ->> 'product_uom_id')::int AS unit_of_line) AS version
    JOIN uom_uom AS stock_unit ON stock_unit.id = template.uom_id
    JOIN uom_uom AS unit
        ON unit.id = coalesce(version.unit_of_line, (to_jsonb(template) ->> 'uom_po_id')::int)
    CROSS JOIN LATERAL (
        SELECT round(CASE
            WHEN version.unit_of_line IS NULL THEN stock_unit.factor / unit.factor
            ELSE unit.factor / stock_unit.factor
        END::numeric, 6) AS size
    ) AS pack
    CROSS JOIN home
    LEFT JOIN rates AS ours ON ours.currency_id = home.currency_id
    LEFT JOIN rates AS theirs ON theirs.currency_id = offer.currency_id
    WHERE partner.active
      AND :as_of BETWEEN coalesce(offer.date_start, :as_of) AND coalesce(offer.date_end, :as_of)
),

breaks AS (
    SELECT
        quotes.*,
        row_number() OVER upwards = 1
            OR unit_price < coalesce(min(unit_price) OVER below, unit_price + 1) AS is_a_break,
        first_value(supplier_id) OVER listed = supplier_id AS preferred,
        -- The unit that Odoo gives a new order line, in which an imported quantity is read.
        first_value(CASE WHEN is_default THEN unit ELSE stock_unit END) OVER suggested AS order_unit,
        first_value(CASE WHEN is_default THEN size ELSE 1 END) OVER suggested AS order_size
    FROM (SELECT *, is_unit_fixed OR partner_id = ordered_from AS is_default FROM quotes) AS quotes
    WINDOW
        upwards AS (PARTITION BY item_id, supplier_id ORDER BY smallest, unit_price, sequence, id),
        below AS (upwards ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING),
        listed AS (PARTITION BY item_id ORDER BY sequence, min_qty DESC, price, id),
        suggested AS (
            PARTITION BY item_id, supplier_id ORDER BY is_default DESC, min_qty, sequence, price, id
        )
)

SELECT
    item_id,
    supplier_id,
    delay AS lead_time_days,
    unit_price,
    smallest AS min_order_qty,
    nullif(size, 1) AS order_multiple,
    order_unit AS purchase_unit,
    nullif(order_size, 1) AS units_per_purchase_unit,
    preferred
FROM breaks
WHERE is_a_break
