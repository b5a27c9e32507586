"""Writes the table and the pictures of examples/clippers/operation-counts.md."""

import argparse
import sys
from pathlib import Path

from counts import OPERATIONS, SAMPLES, count_averaged
from figures import figure
from pages import ROOT, filled, table, write
from regions import STARTS, survey

FOLDER = ROOT / "examples/clippers"
TITLES = {"window": "P1 in the window", "edge": "P1 beside an edge",
          "corner": "P1 in a corner region"}


def change(before: float, after: float) -> str:
    return f"{before:g}" if before == after else f"{before:g} → {after:g}"


def flattening_table(symflat: str) -> str:
    rows = zip(SAMPLES, count_averaged(symflat, "NLN", SAMPLES),
               count_averaged(symflat, "flat", SAMPLES))
    return table(["P1", "P2", *OPERATIONS], (
        [*(f"({x:g}, {y:g})" for x, y in segment),
         *(change(before[name], after[name]) for name in OPERATIONS)]
        for segment, before, after in rows), text_columns=2)


def generate(symflat: str) -> dict[Path, str]:
    page = FOLDER / "operation-counts.md"
    files = {page: filled(page, {"flattening": flattening_table(symflat)})}
    for name, start in STARTS.items():
        files[FOLDER / f"images/counts-{name}.svg"] = figure(
            f"Operations for each region of P2, with {TITLES[name]}",
            survey(symflat, start))
    return files


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("symflat")
    parser.add_argument("--check", action="store_true",
                        help="write nothing, and fail if a file is out of date")
    options = parser.parse_args()
    stale = {path: text for path, text in generate(options.symflat).items()
             if not path.exists() or path.read_text(encoding="utf-8") != text}
    if not options.check:
        write(stale)
        return 0
    for path in stale:
        print(f"{path.relative_to(ROOT)} is out of date: "
              "build the target refresh-examples", file=sys.stderr)
    return 1 if stale else 0


if __name__ == "__main__":
    sys.exit(main())
