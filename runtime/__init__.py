"""What both solvers run on.

- `jit`: the Numba decorators `kernel`, `compiled` and `inlined`; `kernel_cache`: their disk cache
- `pipelines`: how Numba compiles them; `bundles`: named tuples that they pass by address
- `records`: record arrays, in which kernels keep their state; `rng`: random numbers and hashing
- `intrinsics`: atomic words, for tables that threads share, calls by address, and `choose`
- `lanes`: 32 bytes at once
- `cores`: `usable_cores`; `stopping`: `run_stoppably`, which lets Ctrl-C end a native solver
- `matrices`: distances and durations; `units`: exact sizes as whole numbers
- `shifts`: each vehicle's hours; `statics`: axle limits as linear rows
"""
