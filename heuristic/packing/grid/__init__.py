"""The search for LIFO loads on a grid: it loads from both ends, and fits the halves together.

- `meeting`: `meet`, which divides the pieces and looks for two halves that interlock
- `half_loads`: the beam search for one half, scored by `half_weights`
- `workspace`: the memory
"""
