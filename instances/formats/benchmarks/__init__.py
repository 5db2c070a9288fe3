"""The published benchmark formats. Each reader offers `recognises` and `parse`.

- `standard`: 2L-CVRP; `cordeau`; `solomon`
- `vrplib_instance`, on `vrplib_layout`; `vrplib_solution`

Each writer offers `refusals`, `unstated` and `text`.

- `standard_writer`, `vrplib_writer`; `coverage`: what a format cannot hold
"""
