"""Turns one run of the benchmark over arrays into the tables of the manual."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path

from pages import DOCS, filled, table, write
from timings import COMPILERS, RANDOM

BATCH, VECTOR_SLAB = "NLN, batch, ", "Slab, vectorised, "
FASTEST = "the fastest scalar clipper"
# The kernel's instruction set, its rival, and the least speed over the rival's.
TARGETS = [
    ("AVX-512", "NLN", 15.0),
    ("AVX2", "NLN", 8.0),
    ("AVX-512", FASTEST, 3.0),
    ("AVX-512", VECTOR_SLAB + "AVX-512", 0.5),
]


class Run:
    """The least nanoseconds for one segment, with each compiler."""

    def __init__(self, folder: Path) -> None:
        self.best: dict[tuple[str, str, str], dict[str, float]] = {}
        for compiler in COMPILERS:
            path = folder / f"{compiler}-batch.json"
            items = json.loads(path.read_text(encoding="utf-8"))["benchmarks"]
            for item in sorted(items, key=lambda item: int(item["family_index"])):
                if item["run_type"] == "iteration":
                    number, kernel, setting = item["name"].split("/")[:3]
                    times = self.best.setdefault((number, kernel, setting), {})
                    time = item["real_time"]
                    times[compiler] = min(time, times.get(compiler, time))
        self.rows = list(dict.fromkeys(key[:2] for key in self.best))
        self.settings = list(dict.fromkeys(key[2] for key in self.best))

    def times(self, number: str, kernel: str, setting: str) -> list[float]:
        if kernel != FASTEST:
            return list(self.best[number, kernel, setting].values())
        scalar = [self.times(number, name, setting) for kind, name in self.rows
                  if kind == number and not name.startswith((BATCH, VECTOR_SLAB, "Copy"))]
        return [min(times) for times in zip(*scalar)]

    def gains(self, number: str, kernel: str, rival: str, setting: str) -> list[float]:
        return [b / a for a, b in zip(self.times(number, kernel, setting),
                                      self.times(number, rival, setting))]


def cell(values: list[float], digits: int) -> str:
    return " / ".join(f"{value:.{digits}f}" for value in values)


def target_rows(run: Run) -> Iterator[list[str]]:
    for instructions, rival, target in TARGETS:
        row = [instructions, rival, f"{target:g}"]
        if ("double", BATCH + instructions) not in run.rows:
            yield [*row, "", f"not measured: the machine has no {instructions}"]
            continue
        gains = [gain for setting in RANDOM
                 for gain in run.gains("double", BATCH + instructions, rival, setting)]
        yield [*row, f"{min(gains):.2f} to {max(gains):.2f}",
               "met" if min(gains) >= target else "missed"]


def gain_rows(run: Run) -> Iterator[list[str]]:
    for number, kernel in run.rows:
        if kernel.startswith(BATCH):
            instructions = kernel.removeprefix(BATCH)
            for rival in ("NLN", "NLN, flattened", FASTEST, VECTOR_SLAB + instructions):
                yield [f"{number}, {instructions}", rival,
                       *(cell(run.gains(number, kernel, rival, setting), 2)
                         for setting in run.settings)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path,
                        help="the folder with the benchmark's JSON files")
    run = Run(parser.parse_args().results)
    times = ([number, kernel, *(cell(run.times(number, kernel, setting), 1)
                                for setting in run.settings)]
             for number, kernel in run.rows)
    page = DOCS / "performance.md"
    write({page: filled(page, {
        "kernel targets": table(["kernel with", "over", "target", "measured", "verdict"],
                                target_rows(run), 5),
        "kernel gains": table(["kernel", "over", *run.settings], gain_rows(run), 2),
        "kernel times": table(["type", "clipper", *run.settings], times, 2)})})


if __name__ == "__main__":
    main()
