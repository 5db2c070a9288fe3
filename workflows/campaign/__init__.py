"""Campaigns: many runs, stored in a folder, on this machine or on a cluster.

- `benchmarking`: `bench`; `collection`: its instances; `best_known`: the costs to beat
- `runs`: one run; `store`: the folder; `cluster`: Dask
- `setups`: what the runs share; `studying`: `study`; `saved_runs`: a folder read back
"""
