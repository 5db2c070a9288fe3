"""What the two compact engines share: a rounded model, refined until its answer is true.

- `refinement`: `Refinement`, which solves, audits and cuts; `relaxation`: what it asks of a model
- `network`: the problem as the models see it, made by `network_builder` on the scales of `rounding`
- `axle_limits`: a vehicle's axles as linear limits on those scales
"""
