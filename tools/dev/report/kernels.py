"""Turns one run of the benchmark over arrays into the tables of the manual."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path

from pages import MEASUREMENTS, filled, table, write
from timings import COMPILERS

BATCH, VECTOR_SLAB = "NLN, batch, ", "Slab, vectorised, "
INTERLEAVED, CONVERTED = "NLN, interleaved, ", "NLN, converted, "
FASTEST = "the fastest scalar clipper"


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
        """A rival that does not take structs runs on separate arrays of doubles."""
        other = "double" if number == "struct" and (number, rival) not in self.rows else number
        return [b / a for a, b in zip(self.times(number, kernel, setting),
                                      self.times(other, rival, setting))]


def cell(values: list[float], digits: int) -> str:
    return " / ".join(f"{value:.{digits}f}" for value in values)


def gain_rows(run: Run) -> Iterator[list[str]]:
    for number, kernel in run.rows:
        instructions = kernel.rpartition(" ")[2]
        rivals = {BATCH: ["NLN", "NLN, flattened", FASTEST, VECTOR_SLAB + instructions],
                  INTERLEAVED: [BATCH + instructions, CONVERTED + instructions]}
        for rival in rivals.get(kernel.removesuffix(instructions), []):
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
    write({MEASUREMENTS: filled(MEASUREMENTS, {
        "kernel gains": table(["kernel", "over", *run.settings], gain_rows(run), 2),
        "kernel times": table(["type", "clipper", *run.settings], times, 2)})})


if __name__ == "__main__":
    main()
