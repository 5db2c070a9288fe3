"""The table of plans and bounds, from campaigns of the prover.

    python benchmarks/bounds.py BEST-KNOWN.csv [VARIANT=]RUNS.json... > benchmarks/bounds.csv

Each RUNS.json is what `bench --engine routes --json` printed. VARIANT is lifo (the default), free,
lifo-rotation or free-rotation. `below` is the percentage by which the bound lies under the shortest
plan known: the run's own, the heuristic's in lifo.csv or records/, or the best-known cost. A
bound above any of these is reported on standard error.
"""

import csv
import json
import re
import sys
from collections import defaultdict
from pathlib import Path

HERE = Path(__file__).parent
ROUNDING = 0.005  # known costs have two decimals
VARIANTS = {
    "lifo": ("lifo", "false"),
    "free": ("free", "false"),
    "lifo-rotation": ("lifo", "true"),
    "free-rotation": ("free", "true"),
}


def known_costs(best_known: Path) -> dict[tuple[str, str], list[float]]:
    costs = defaultdict(list)
    for row in csv.DictReader(best_known.read_text().splitlines()):
        for variant, (unloading, rotation) in VARIANTS.items():
            if row["unloading"] in ("", unloading) and row["rotation"] in ("", rotation):
                costs[row["instance"], variant].append(float(row["cost"]))
    for row in csv.DictReader((HERE / "lifo.csv").read_text().splitlines()):
        costs[row["instance"], "lifo"].append(float(row["distance"]))
    for path in (HERE / "records").iterdir():
        instance, variant, cost = re.split(r"^([^-]+)-(.+)-([\d.]+)\.plan", path.name)[1:4]
        costs[instance, variant].append(float(cost))
    return costs


def main(best_known: str, *campaigns: str) -> None:
    costs, rows = known_costs(Path(best_known)), []
    for campaign in campaigns:
        variant, _, path = campaign.rpartition("=")
        for run in json.loads(Path(path).read_text()):
            key, plan, bound = (
                (run["instance"], variant or "lifo"),
                run["distance"],
                run["lower_bound"],
            )
            shortest = min([plan, *costs[key]])
            if bound > shortest + ROUNDING:
                print(f"{key}: the bound {bound} is above the cost {shortest}", file=sys.stderr)
            figures = plan, bound, 100 * (1 - bound / shortest), run["seconds"]
            rows.append([*key, run["status"], *(f"{figure:z.2f}" for figure in figures)])
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["instance", "variant", "status", "plan", "bound", "below", "seconds"])
    table.writerows(sorted(rows))


if __name__ == "__main__":
    main(*sys.argv[1:])
