"""Cells as each kind of workbook stores them.

- `grid`: the cells of one sheet, and how a reader collects them; `number_formats`
- `xlsx`, `ods`, `xls`: one reader each

General readers hide what decides a constraint here: they give an error value or a formula that
was never calculated as empty or zero, pass over merged ranges, or cannot stop at a limit.
"""
