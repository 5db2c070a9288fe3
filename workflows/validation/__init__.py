"""Other people's solvers: running them, judging their plans, and testing them on small cases.

- `solvers`: a command or a function; `given_plans`: plans made earlier; `judging`: their answers
- `exchange`: the files of a command; `processes` and `supervisor`: running it
- `calls`: running a function; `route_lists`: reading its result
- `validating`: `validate`; `trials`: one case; `shrinking`: the smallest failure
- `evidence`: saving a failure
- `features`: what a solver supports; `cases`: instances with proven optima
- `rule_cases`, `floor_cases`, `edge_cases`, `cost_cases`, `fleet_cases`, `axle_cases`: the recipes
- `drafts`: what recipes work on
"""
