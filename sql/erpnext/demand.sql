-- ERPNext 15: what the stock ledger shows as delivered, returned by customers, or used up
-- here or by a subcontractor. Transfers between warehouses are no demand.
SELECT
    entry.item_code AS item_id,
    entry.posting_date AS date,
    -entry.actual_qty AS quantity,
    entry.warehouse AS location_id,
    entry.voucher_no AS order_id,
    COALESCE(note.customer, invoice.customer) AS customer_id,
    entry.creation AS recorded_at
FROM `tabStock Ledger Entry` AS entry
JOIN goods ON goods.item_code = entry.item_code
JOIN stores ON stores.name = entry.warehouse
LEFT JOIN `tabDelivery Note` AS note
    ON entry.voucher_type = 'Delivery Note' AND note.name = entry.voucher_no
LEFT JOIN `tabSales Invoice` AS invoice
    ON entry.voucher_type = 'Sales Invoice' AND invoice.name = entry.voucher_no
LEFT JOIN `tabStock Entry` AS issue
    ON entry.voucher_type = 'Stock Entry' AND issue.name = entry.voucher_no
WHERE NOT entry.is_cancelled AND entry.posting_date < :as_of
  AND (
      NOT COALESCE(note.is_internal_customer, invoice.is_internal_customer)
      OR entry.actual_qty < 0 AND entry.voucher_type = 'Subcontracting Receipt'
      OR entry.actual_qty < 0 AND issue.purpose IN (
          'Material Issue', 'Manufacture', 'Material Consumption for Manufacture', 'Repack'
      )
  )
