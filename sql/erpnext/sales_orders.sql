-- ERPNext 15: what is still to leave and is not yet due. The rest is in stock.backordered.
SELECT
    order_id,
    bookings.item_code AS item_id,
    ordered_on,
    due_on,
    SUM(quantity) AS quantity,
    warehouse AS location_id,
    customer AS customer_id
FROM bookings
JOIN goods ON goods.item_code = bookings.item_code
JOIN stores ON stores.name = bookings.warehouse
WHERE due_on >= :as_of
GROUP BY order_id, bookings.item_code, ordered_on, due_on, warehouse, customer
