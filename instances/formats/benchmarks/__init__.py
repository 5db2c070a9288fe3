"""The published benchmark formats. Each reader offers `recognises` and `parse`.

- `standard`: 2L-CVRP; `cordeau`; `solomon`; `pollaris`
- `vrplib_instance`, on `vrplib_layout` and `vrplib_fleet`
- `vrplib_solution`, on `stated_cost`; `plane`: the length of a leg

Each writer offers `refusals`, `unstated` and `text`.

- `standard_writer`, `vrplib_writer`; `coverage`: what a format cannot hold
"""
