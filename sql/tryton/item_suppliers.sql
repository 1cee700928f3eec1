-- Tryton: an offer for each quantity that has a price. As in Tryton, the last price in the list
-- whose quantity is reached counts, and the first supplier is preferred: a variant's own before
-- its template's. With no lead time, on the offer or the party, the quote is 0.
WITH rates AS (
    SELECT DISTINCT ON (currency) currency, rate FROM currency_currency_rate
    WHERE date <= :as_of AND rate > 0
    ORDER BY currency, date DESC
),

offers AS (
    SELECT
        offer.*, products.item_id, party.code AS supplier_id, unit.name AS unit,
        round((unit.factor / products.factor)::numeric, 6) AS size,
        row_number() OVER (PARTITION BY products.id ORDER BY
            offer.product IS NULL, offer.sequence NULLS FIRST, offer.id) AS place,
        row_number() OVER (PARTITION BY products.id, offer.party ORDER BY
            offer.product IS NULL, offer.sequence NULLS FIRST, offer.id) AS place_of_party
    FROM purchase_product_supplier AS offer
    JOIN party_party AS party ON party.id = offer.party
    JOIN products
        ON products.template = offer.template AND products.id = coalesce(offer.product, products.id)
    JOIN product_template AS template ON template.id = offer.template
    JOIN product_uom AS unit ON unit.id = coalesce(template.purchase_uom, template.default_uom)
    WHERE offer.active AND party.active
)

SELECT DISTINCT ON (offers.item_id, offers.supplier_id, step.quantity)
    offers.item_id,
    offers.supplier_id,
    ceil(extract(epoch FROM coalesce(offers.lead_time, usual.supplier_lead_time, '0')) / 86400)
        AS lead_time_days,
    nullif(price.unit_price, 0) / offers.size * CASE
        WHEN offers.currency = home.currency THEN 1 ELSE ours.rate / theirs.rate
    END AS unit_price,
    step.quantity * offers.size AS min_order_qty,
    nullif(offers.size, 1) AS order_multiple,
    offers.unit AS purchase_unit,
    nullif(offers.size, 1) AS units_per_purchase_unit,
    offers.place = 1 AS preferred
FROM offers
CROSS JOIN home
LEFT JOIN party_party_supplier_lead_time AS usual
    ON usual.party = offers.party AND usual.company = offers.company
LEFT JOIN purchase_product_supplier_price AS step ON step.product_supplier = offers.id
LEFT JOIN purchase_product_supplier_price AS price
    ON price.product_supplier = offers.id AND price.quantity <= step.quantity
LEFT JOIN rates AS ours ON ours.currency = home.currency
LEFT JOIN rates AS theirs ON theirs.currency = offers.currency
WHERE offers.place_of_party = 1
ORDER BY
    offers.item_id, offers.supplier_id, step.quantity, price.sequence DESC NULLS LAST, price.id DESC
