-- The visits of the seven days that start with the current plan's date, by day and urgency.
SELECT
    visit.as_of,
    visit.visit_on,
    visit.site_id,
    site.name,
    site.area,
    visit.direction,
    visit.quantity,
    site.unit,
    visit.level,
    site.capacity,
    visit.due_on,
    visit.limit_on,
    visit.risk,
    visit.basis,
    visit.priority,
    visit.reason
FROM current_visit_recommendations AS visit
LEFT JOIN site_details AS site ON site.as_of = visit.as_of AND site.site_id = visit.site_id
WHERE visit.visit_on < date(visit.as_of, '+7 days')
ORDER BY visit.visit_on, visit.priority
