"""Fills in the table of gains that leads docs/performance.md."""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path

import kernels
import timings
from pages import PERFORMANCE, filled, table, write
from timings import FLAT, FREE

COLUMNS = {"random segments": ["large window", "small window", "diagonal"],
           "a small set that repeats": ["repeated"],
           "a polyline": ["polyline"]}


def row(name: str, gains: Callable[[str], list[float]]) -> list[str]:
    """`gains` gives the speeds on a workload, one for each compiler."""
    cells = [name]
    for workloads in COLUMNS.values():
        values = [gain for workload in workloads for gain in gains(workload)]
        low, high = f"{min(values):.1f}", f"{max(values):.1f}"
        cells.append(low if low == high else f"{low} to {high}")
    return cells


def rows(calls: timings.Run, arrays: kernels.Run) -> Iterator[list[str]]:
    yield row("Flat, called for each segment", lambda w: calls.gains(FLAT, "NLN", w, "O2"))
    yield row("Flat, in a loop over arrays", lambda w: arrays.gains("double", FLAT, "NLN", w))
    yield row("Flat, both at -O0", lambda w: calls.gains(FLAT, "NLN", w, "O0"))
    yield row("Branch-free, called for each segment", lambda w: calls.gains(FREE, "NLN", w, "O2"))
    for instructions in ("AVX2", "AVX-512"):
        kernel = kernels.BATCH + instructions
        if ("double", kernel) in arrays.rows:
            yield row(f"SIMD kernel, {instructions}",
                      lambda w: arrays.gains("double", kernel, "NLN", w))
            yield row(f"SIMD kernel on structs, {instructions}",
                      lambda w: arrays.gains("struct", kernels.INTERLEAVED + instructions,
                                             "NLN", w))
    yield row("Forced inlining, without symflat",
              lambda w: calls.gains("NLN, forced inline", "NLN", w, "O2"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the folder with the benchmark's JSON files")
    results = parser.parse_args().results
    gains = table(["form", *COLUMNS], rows(timings.Run(results), kernels.Run(results)))
    write({PERFORMANCE: filled(PERFORMANCE, {"summary": gains})})


if __name__ == "__main__":
    main()
