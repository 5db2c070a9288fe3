"""The packer for LIFO loads on a coarse grid: it loads from both ends, and fits the halves together.

- `cells`: the grid of a floor; `workspace`: the memory
- `meeting`: `meet`, which divides the pieces and looks for two halves that interlock
- `half_loads`: the beam search for one half, scored by `half_weights`
"""
