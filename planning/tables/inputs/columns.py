"""Columns that several input tables share."""

from planning.tables.spec import moment, text

MAIN_LOCATION = "main"

ITEM = text("item_id", "The item.", required=True)
LOCATION = text("location_id", f"Where the stock is held. Default: `{MAIN_LOCATION}`.")
ERP_ID = text("erp_id", "What the ERP's importer calls it, for `planning export --for`.")
RECORDED = moment("recorded_at", "When the row was entered. It is invisible until the next day.")
