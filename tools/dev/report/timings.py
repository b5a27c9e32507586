"""Turns one run of the benchmark into the tables and chart of the manual."""

import argparse
import json
import os
import statistics
from collections import defaultdict
from pathlib import Path

from pages import DOCS, MEASUREMENTS, Picture, filled, table, write
from usage import processor

COMPILERS = {"g++": "#2b6cb0", "clang++": "#dd8a2c"}
LEVELS = ["O2", "O0"]
FLAT, FREE, CS = "NLN, flattened", "NLN, branch-free", "Cohen-Sutherland"
BRANCHING = "the fastest clipper that branches"

# Each ratio is the first kernel's speed over the second's.
GAINS = [
    (FLAT, "NLN", "O2"),
    (FLAT, "NLN", "O0"),
    (FLAT, "NLN, forced inline", "O2"),
    (FLAT, "Cohen-Sutherland, tuned", "O2"),
    (FLAT, "AGG", "O2"),
    (FLAT, "Slab", "O2"),
    (FREE, "NLN", "O2"),
    (FREE, FLAT, "O2"),
    (FREE, BRANCHING, "O2"),
    (FREE, "Slab", "O2"),
    (FREE + ", exact", "NLN", "O2"),
    *((f"{name}, branch-free", name, "O2") for name in ("Adaptive", "Shear", "Ortho-length")),
    ("Adaptive, flattened", "Adaptive", "O2"),
    ("Shear, flattened", "Shear", "O2"),
    ("Ortho-length, flattened", "Ortho-length", "O2"),
    ("Ortho-length int, flattened", "Ortho-length int", "O2"),
]
CLAIMS = [
    (FLAT, CS, "above 1"),
    (FLAT, "Liang-Barsky", "above 1"),
    ("Liang-Barsky", CS, "above 1 if many segments are cut"),
    ("Adaptive, flattened", CS, "1.26 on its own mix"),
    ("Shear, flattened", CS, "3.1 on diagonal segments"),
    ("Ortho-length int, flattened", "Ortho-length, flattened", "about 1.33"),
]


class Run:
    """Nanoseconds of CPU time for one segment, in each repetition."""

    def __init__(self, folder: Path) -> None:
        self.samples: dict[tuple[str, ...], list[float]] = defaultdict(list)
        self.versions: dict[str, str] = {}
        self.loads: list[float] = []
        order: dict[tuple[str, str], int] = {}
        for compiler in COMPILERS:
            for level in LEVELS:
                path = folder / f"{compiler}-{level}.json"
                data = json.loads(path.read_text(encoding="utf-8"))
                self.versions[compiler] = data["context"]["compiler"]
                self.loads += data["context"]["load_avg"][:1]
                for item in data["benchmarks"]:
                    if item["run_type"] == "iteration":
                        kernel, workload = item["name"].split("/")[:2]
                        order[kernel, workload] = item["family_index"]
                        key = (kernel, workload, compiler, level)
                        self.samples[key].append(item["cpu_time"])
        names = sorted(order, key=order.__getitem__)
        self.kernels = list(dict.fromkeys(kernel for kernel, _ in names))
        self.workloads = list(dict.fromkeys(workload for _, workload in names))

    def noise(self) -> float:
        """How much slower than the best a typical repetition is, at -O2."""
        return statistics.median(
            statistics.median(samples) / min(samples) - 1
            for key, samples in self.samples.items() if key[-1] == "O2")

    def times(self, kernel: str, workload: str, level: str) -> list[float]:
        """The best time with each compiler."""
        if kernel == BRANCHING:
            return [min(times) for times in zip(*(
                self.times(name, workload, level) for name in self.kernels
                if name != "Slab" and "branch-free" not in name))]
        return [min(self.samples[kernel, workload, compiler, level])
                for compiler in COMPILERS]

    def gains(self, first: str, second: str, workload: str, level: str) -> list[float]:
        """The first kernel's speed over the second's, with each compiler."""
        return [b / a for a, b in zip(self.times(first, workload, level),
                                      self.times(second, workload, level))]

    def ratios(self, first: str, second: str, level: str) -> list[str]:
        return [" / ".join(f"{gain:.2f}"
                           for gain in self.gains(first, second, workload, level))
                for workload in self.workloads]


def describe(run: Run) -> str:
    load = max(run.loads, default=0)
    company = (f"The machine was shared, with a load average of up to {load:.0f}.\n"
               if load > 1.5 else "")
    return (f"Measured on {processor()}, {os.cpu_count()} cores, with "
            f"{' and '.join(run.versions.values())}.\n{company}At -O2 the median "
            f"repetition was typically {run.noise():.1%} slower than the best.")


def times_table(run: Run, level: str) -> str:
    return table(["clipper", *run.workloads], (
        [kernel, *(" / ".join(f"{time:.1f}" for time in
                              run.times(kernel, workload, level))
                   for workload in run.workloads)]
        for kernel in run.kernels))


def chart(run: Run) -> Picture:
    left, top, column, row = 200, 56, 150, 22
    title = "Nanoseconds a segment at -O2 (shorter is faster)"
    picture = Picture(title, left + column * len(run.workloads),
                      top + row * len(run.kernels) + 8)
    picture.text(10, 20, title, font_weight="bold")
    for i, (compiler, colour) in enumerate(COMPILERS.items()):
        x = left + column * (len(run.workloads) - 2 + i)
        picture.add("rect", x=x, y=11, width=18, height=9, fill=colour)
        picture.text(x + 24, 20, run.versions[compiler])
    for i, workload in enumerate(run.workloads):
        picture.text(left + column * i, top - 8, workload, font_weight="bold")

    scale = (column - 30) / max(
        time for kernel in run.kernels for workload in run.workloads
        for time in run.times(kernel, workload, "O2"))
    for j, kernel in enumerate(run.kernels):
        y = top + row * j
        if kernel in (FLAT, FREE):
            picture.add("rect", y=y - 1, width="100%", height=row, fill="#eee")
        picture.text(left - 10, y + 14, kernel, "end")
        for i, workload in enumerate(run.workloads):
            x = left + column * i
            bars = zip(run.times(kernel, workload, "O2"), COMPILERS.values())
            for k, (time, colour) in enumerate(bars):
                picture.add("rect", x=x, y=y + 1 + 9 * k, width=time * scale,
                            height=8, fill=colour)
                picture.text(x + time * scale + 3, y + 8 + 9 * k,
                             f"{time:.1f}", font_size=9)
    return picture


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path,
                        help="the folder with the benchmark's JSON files")
    run = Run(parser.parse_args().results)
    gains = ([first, second, f"-{level}", *run.ratios(first, second, level)]
             for first, second, level in GAINS)
    claims = ([first, second, claim, *run.ratios(first, second, "O2")]
              for first, second, claim in CLAIMS)
    text = filled(MEASUREMENTS, {
        "machine": describe(run),
        "gains": table(["speed of", "over", "at", *run.workloads], gains, 3),
        "claims": table(["speed of", "over", "claimed", *run.workloads],
                        claims, 3),
        **{level: times_table(run, level) for level in LEVELS}})
    write({MEASUREMENTS: text, DOCS / "images/benchmark.svg": chart(run).svg()})


if __name__ == "__main__":
    main()
