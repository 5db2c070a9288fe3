"""Workbooks and CSV files.

- `instance_sheets`, `plan_sheets`: `parse` reads them and `sheets_of` writes them
- `settings_sheets`: settings and matrices
- From file to value: `grids`, then `tables` (by the headers in `columns`), `entries` and `cells`
"""
