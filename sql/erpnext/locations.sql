-- ERPNext 15 does not record how warehouses depend on each other, so their entries must show it.
-- A work floor, or a subcontractor's warehouse, is planned with the one that mostly feeds it.
-- One that had more transfers than purchases in the past year is supplied by their usual source.
WITH fed AS (
    SELECT
        t_warehouse, s_warehouse,
        ROW_NUMBER() OVER (PARTITION BY t_warehouse ORDER BY COUNT(*) DESC, s_warehouse) AS choice
    FROM entry_lines
    WHERE purpose IN ('Material Transfer for Manufacture', 'Send to Subcontractor')
      AND NOT is_return AND posting_date < :as_of
    GROUP BY t_warehouse, s_warehouse
),

supplied AS (
    SELECT
        t_warehouse, s_warehouse, COUNT(*) AS times,
        ROUND(AVG(DATEDIFF(received_on, shipped_on))) AS days,
        ROW_NUMBER() OVER (PARTITION BY t_warehouse ORDER BY COUNT(*) DESC, s_warehouse) AS choice
    FROM arrived
    WHERE received_on < :as_of AND DATEDIFF(:as_of, received_on) <= 365
    GROUP BY t_warehouse, s_warehouse
),

bought AS (
    SELECT warehouse, COUNT(*) AS times FROM `tabPurchase Order Item`
    WHERE docstatus = 1 AND DATEDIFF(:as_of, schedule_date) <= 365
    GROUP BY warehouse
)

SELECT
    stores.name AS location_id,
    stores.warehouse_name AS name,
    supplied.s_warehouse AS supplied_by,
    supplied.days AS transfer_days,
    fed.s_warehouse AS planned_with,
    stores.company
FROM stores
LEFT JOIN fed ON fed.t_warehouse = stores.name AND fed.choice = 1
LEFT JOIN bought ON bought.warehouse = stores.name
LEFT JOIN supplied
    ON supplied.t_warehouse = stores.name AND supplied.choice = 1
    AND supplied.times > COALESCE(bought.times, 0) AND fed.s_warehouse IS NULL
