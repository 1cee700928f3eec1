-- Tryton: internal shipments between warehouses.
SELECT * FROM transfer_lines
