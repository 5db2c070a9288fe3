"""File formats. A reader turns text or tables into a `Document`, which validates itself.

- `document`: the `Document`, and the place of each fault; `decoding`: from bytes to text,
  with `code_pages`
- `native`: our JSON formats, on `json_text`
- `bare_routes`: plans that are only lists of customers
- `sheets`: workbooks and CSV files
- `benchmarks`: the published formats, on `lines`
"""
