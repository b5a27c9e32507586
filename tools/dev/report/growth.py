#!/usr/bin/env python3
"""Measures how symflat's time and memory grow with each shape of input.

A run of all shapes rewrites the tables of docs/measurements.md. The exit status
is 1 if an input grows faster than it should, or is refused late.
"""

import argparse
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from pages import MEASUREMENTS, ROOT, filled, table, write
from shapes import GROWING, HEAD, REFUSED, Shape, mirrored
from usage import Usage, measure, processor

FACTOR = 10
# What FACTOR times the input may cost, in time and in memory.
MOST_GROWTH = 15
MOST_REFUSAL_MILLISECONDS, MOST_REFUSAL_MEBIBYTES = 2000, 1024
# A longer run is not repeated: its noise is small beside it.
LONG_MILLISECONDS = 3000

GROWTH_HEADER = ["shape", "input", "command", "n", "ms", f"ms at {FACTOR}n", "time ratio",
                 "less start-up", "MiB", f"MiB at {FACTOR}n", "memory ratio"]
REFUSAL_HEADER = ["shape", "input", "command", "n", "outcome", "ms", "MiB"]


@dataclass
class Benchmark:
    symflat: Path
    rounds: int
    seconds: int
    folder: Path
    complaints: list[str] = field(default_factory=list)

    def cost(self, command: str, source: str) -> Usage:
        """The quickest of a few runs."""
        path = self.folder / "input.cpp"
        path.write_text(source, encoding="utf-8")
        runs: list[Usage] = []
        while len(runs) < self.rounds and all(r.milliseconds < LONG_MILLISECONDS for r in runs):
            runs.append(measure([self.symflat, command, path, "--quiet", "--"], self.seconds))
        return min(runs, key=lambda run: run.milliseconds)

    def ending(self, run: Usage) -> str:
        """How a run ended, in a word or two."""
        if run.ran_out_of_time:
            return f"over {self.seconds} s"
        return {0: "accepted", 2: "refused"}.get(run.status, "crashed")

    def complain(self, name: str, command: str, what: str, run: Usage) -> None:
        cause = next((line for line in run.messages.splitlines() if "error:" in line), "")
        self.complaints.append(f"{name}, {command}: {what}{cause.partition('error')[2]}")

    def growth(self, name: str, shape: Shape, command: str, start: Usage) -> list[str]:
        row = [name, shape.description, command, f"{shape.size:,}"]
        runs = []
        for size in (shape.size, FACTOR * shape.size):
            run = self.cost(command, shape.source(size))
            if run.status:
                self.complain(name, command, f"{self.ending(run)} at n = {size}", run)
                return [*row, self.ending(run), *[""] * (len(GROWTH_HEADER) - len(row) - 1)]
            runs.append(run)
            row.append(f"{run.milliseconds:,.0f}")
        small, large = runs
        time, memory = large.milliseconds / small.milliseconds, large.mebibytes / small.mebibytes
        if max(time, memory) > MOST_GROWTH:
            self.complain(name, command,
                          f"{time:.1f} times the time, {memory:.1f} times the memory", large)
        # The difference of two close times would be mostly noise.
        work = small.milliseconds - start.milliseconds
        net = (f"{(large.milliseconds - start.milliseconds) / work:.1f}"
               if work > start.milliseconds / 2 else "")
        return [*row, f"{time:.1f}", net, f"{small.mebibytes:,.0f}", f"{large.mebibytes:,.0f}",
                f"{memory:.1f}"]

    def refusal(self, name: str, shape: Shape, command: str) -> list[str]:
        run = self.cost(command, shape.source(shape.size))
        ending = self.ending(run)
        time, memory = f"{run.milliseconds:,.0f}", f"{run.mebibytes:,.0f}"
        if run.status and (run.status != 2 or "limit" not in run.messages):
            self.complain(name, command, f"{ending}, and not for a limit", run)
        elif run.milliseconds > MOST_REFUSAL_MILLISECONDS or run.mebibytes > MOST_REFUSAL_MEBIBYTES:
            self.complain(name, command, f"{ending} after {time} ms and {memory} MiB", run)
        return [name, shape.description, command, f"{shape.size:,}", ending, time, memory]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--symflat", type=Path, default=ROOT / "build/bin/symflat")
    parser.add_argument("--shape", action="append", choices=[*GROWING, *REFUSED], metavar="NAME",
                        help="measure only this one, and write no page; may repeat: %(choices)s")
    parser.add_argument("--command", choices=("flatten", "batch"),
                        help="measure only this one, and write no page")
    parser.add_argument("--rounds", type=int, default=3, help="take the best of so many runs")
    parser.add_argument("--time-limit", type=int, default=60, metavar="SECONDS",
                        help="stop a run after this much processor time")
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()

    def chosen(shapes: dict[str, Shape]) -> list[tuple[str, Shape, str]]:
        return [(name, shape, command) for name, shape in shapes.items()
                for command in shape.commands
                if name in (options.shape or shapes) and options.command in (None, command)]

    with tempfile.TemporaryDirectory() as folder:
        bench = Benchmark(options.symflat, max(1, options.rounds), options.time_limit, Path(folder))
        start = bench.cost("flatten", HEAD + mirrored(""))
        if start.status:
            raise SystemExit(f"{start.messages}error: {options.symflat} fails on a trivial input")
        sections = {
            "start-up": f"Measured on {processor()}. A trivial input takes "
                        f"{start.milliseconds:.0f} ms and {start.mebibytes:.0f} MiB.",
            "growth": table(GROWTH_HEADER, (bench.growth(*c, start) for c in chosen(GROWING)), 3),
            "refusals": table(REFUSAL_HEADER, (bench.refusal(*c) for c in chosen(REFUSED)), 3)}
    print("\n\n".join(sections.values()))
    if not options.shape and not options.command:
        write({MEASUREMENTS: filled(MEASUREMENTS, sections)})
    for complaint in bench.complaints:
        print(f"growth.py: {complaint}", file=sys.stderr)
    return 1 if bench.complaints else 0


if __name__ == "__main__":
    sys.exit(main())
