"""The paper's mixed-integer model: its rows, solving it, writing it out, checking plans by it.

- `routing`, `packing`: one function per equation, in the terms of `rows`; `tightening`: extra rows
- `itinerary`, `axles`, `contact`: the rows of the rules that the paper lacks
- `full_model`: all rows of a problem; `engine`: `MilpModel`; `exporting`: `export`
- `checking`: `check_plan`, the second judge, on `plan_values` and `lanes`
- `adapter`: all use of PuLP; `highs`, `child_process`: running HiGHS
"""
