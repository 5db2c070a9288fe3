"""Workbooks and CSV files.

- `instance_sheets` and `template`, `plan_sheets`: `parse` reads them and `sheets_of` writes them
- From file to grid: `grids`, on `storage`; `size_guard` stops at a limit
- From grid to table: `roles`, `headers`, `tables`, `totals`, by the `columns` and their
  `vocabulary`, `double_meanings` and the user's `choices`; `unknown_columns` judges what is left
- From cell to value: `entries`, on `cells`, `times`, `clock_style`, `units`, `quantities`
  and `money`
- From rows to an instance: `days`, `fleet`, `customers`, `order_lines`, `pallets`, `precision`,
  `settings_sheets`, `matrices`, `speed`, `rates`, `access`, `axle_columns`
- From rows to a plan's routes: `stop_rows`
"""
