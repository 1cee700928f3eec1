-- Whether today's plan can be used, and why not. It has one row, even before the first plan.
WITH plan AS (
    SELECT
        as_of,
        run_id,
        published_at,
        data_age_days,
        -- CAST rounds towards zero, and not every SQLite has floor().
        CAST(julianday('now') - julianday(starts_at) + 1000000 AS INTEGER) - 1000000 AS age_days
    FROM plans
    WHERE as_of = (SELECT max(as_of) FROM plans)
),

latest_run AS (
    SELECT status, failure, message FROM runs
    WHERE status <> 'withdrawn' AND as_of >= coalesce((SELECT as_of FROM plan), as_of)
    ORDER BY started_at DESC
    LIMIT 1
),

health AS (
    SELECT
        plan.*,
        run.warnings,
        CASE
            WHEN plan.as_of IS NULL THEN 'No plan has been published.'
            WHEN plan.age_days < 0 THEN 'The current plan is for a future date.'
            WHEN plan.age_days > 0 THEN 'Today has no plan.'
            WHEN run.warnings LIKE '%Guard dead:%' THEN 'The source seems dead.'
        END AS fault,
        CASE
            WHEN latest_run.status = 'failed' THEN 'The latest run failed: ' || latest_run.message
        END AS failure,
        latest_run.status AS latest_run_status,
        latest_run.failure AS latest_run_failure
    FROM (SELECT 1 AS one) AS always
    LEFT JOIN plan ON TRUE
    LEFT JOIN runs AS run ON run.run_id = plan.run_id
    LEFT JOIN latest_run ON TRUE
)

SELECT
    as_of,
    fault IS NULL AS usable,
    CASE
        WHEN fault IS NOT NULL THEN 'unusable'
        WHEN coalesce(failure, warnings) IS NOT NULL THEN 'warning'
        ELSE 'ok'
    END AS status,
    coalesce(fault || ' ' || failure, fault, failure, warnings) AS reason,
    age_days,
    data_age_days + age_days AS data_age_days,
    warnings,
    (SELECT count(review) FROM current_purchase_recommendations) AS lines_to_review,
    run_id,
    published_at,
    latest_run_status,
    latest_run_failure
FROM health
