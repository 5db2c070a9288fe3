"""Why there is no plan or no load, and what would mend it.

- `causes`: `find_causes`, proofs that an instance has no plan, helped by `reach`
- `conflicts`: `explain`, who is in conflict on an unloadable route
- `fixes`: `Fixer`, the cheapest change after which it loads; `lookup`: what ids stand for
"""
