"""Why there is no plan or no load, and what would mend it.

- `causes`: `Causes`, proofs that an instance or a customer has no plan. They come from the `fleet`
  as a whole, or from an `obstacle` for each type: in its `reach`, or in the `goods`.
- `unserved`: `explained`, a reason for each customer whom a plan leaves out
- `conflicts`: `explain`, who is in conflict on an unloadable route
- `fixes`: `Fixer`, the cheapest change after which it loads; `lookup`: what ids stand for
"""
