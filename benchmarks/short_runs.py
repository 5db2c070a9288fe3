"""Gaps of whole `stowroute solve` commands, start-up included, for LIFO without rotation.

python benchmarks/short_runs.py BEST_KNOWN.csv SECONDS SEEDS INSTANCE...
"""

import csv
import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import fmean


def gap_and_seconds(path: Path, best: float, seconds: str, seed: int) -> tuple[float, float]:
    options = ["--time-limit", seconds, "--seed", str(seed), "--json"]
    command = [sys.executable, "-m", "stowroute.cli", "solve", str(path), *options]
    started = time.monotonic()
    plan = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    return 100 * ((plan["cost"] or float("inf")) / best - 1), time.monotonic() - started


def main(table: str, seconds: str, num_seeds: int, paths: list[Path]) -> None:
    with open(table, encoding="utf-8") as file:
        best = {
            row["instance"]: float(row["cost"])
            for row in csv.DictReader(file)
            if (row["unloading"], row["rotation"]) == ("lifo", "false")
        }
    for seed in range(num_seeds):
        runs = [gap_and_seconds(path, best[path.stem], seconds, seed) for path in paths]
        gaps, times = zip(*runs, strict=True)
        print(" ".join(f"{p.stem[-4:]}:{gap:.2f}" for p, gap in zip(paths, gaps, strict=True)))
        summary = f"mean {fmean(gaps):+.2f}%, worst {max(gaps):+.2f}%, longest {max(times):.2f} s"
        print(f"Seed {seed}: {summary}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]), list(map(Path, sys.argv[4:])))
