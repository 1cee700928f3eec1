"""A published plan as people read it: in the terminal, in a workbook and on a page."""
