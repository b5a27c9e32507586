"""Writes the speeds of the examples that transform whole arrays into the manual.

Usage: maps.py FOLDER, where that has map-benchmark's results as COMPILER-maps.json.
"""

import json
import sys
from collections import defaultdict
from pathlib import Path

from pages import DOCS, filled, table, write

COMPILERS = ("g++", "clang++")
FORMS = ("flat", "by hand", "AGG")


def best_times(path: Path) -> dict[str, dict[str, float]]:
    """The least processor time of each form, by workload, in the order of the source."""
    runs = [run for run in json.loads(path.read_text())["benchmarks"]
            if run["run_type"] == "iteration"]
    times: dict[str, dict[str, float]] = defaultdict(dict)
    for run in sorted(runs, key=lambda run: int(run["family_index"])):
        workload, form = run["name"].split("/")[:2]
        times[workload][form] = min(run["cpu_time"], times[workload].get(form, float("inf")))
    return times


def main() -> None:
    results = [best_times(Path(sys.argv[1], f"{name}-maps.json")) for name in COMPILERS]
    header = ["workload", *(f"{form}, {name}" for name in COMPILERS for form in FORMS)]
    rows = [[workload, *(f"{times[workload]['source'] / times[workload][form]:.2f}"
                         if form in times[workload] else ""
                         for times in results for form in FORMS)] for workload in results[0]]
    page = DOCS / "arrays.md"
    write({page: filled(page, {"speeds": table(header, rows)})})


if __name__ == "__main__":
    main()
