"""Counts a clipper's operations with symflat, averaged over symmetry.

The window is always the square from -1 to 1.
"""

import json
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from pages import ROOT

Point = tuple[float, float]
Segment = tuple[Point, Point]
Counts = dict[str, float]

ARITHMETIC = ["add", "subtract", "multiply", "divide"]
OPERATIONS = ["compare", *ARITHMETIC, "negate", "assign", "call"]

# The source file and the entry of each algorithm.
CLIPPERS = {
    "CS": ("clippers/cohen_sutherland.cpp", "clip_cohen_sutherland"),
    "LB": ("clippers/liang_barsky.cpp", "clip_liang_barsky"),
    "NLN": ("nln/nln.cpp", "clip"),
    "flat": ("nln/nln_flat.cpp", "clip"),
}

# One segment for each of the main paths through Nicholl-Lee-Nicholl.
SAMPLES: list[Segment] = [
    ((0, 0), (0.5, 0.5)), ((0, 0), (-3, 0.5)), ((0, 0), (-3, 2)),
    ((-2, 0), (-3, 0)), ((-2, 0), (0, 0)), ((-2, 0), (3, 0)),
    ((-2, 2), (-3, 3)), ((-2, 2), (-3, 0)), ((-2, 2), (0, -0.5)), ((-2, 2), (3, -3.5)),
]


def count_each(symflat: str, clipper: str,
               segments: Sequence[Segment]) -> list[Counts]:
    source, entry = CLIPPERS[clipper]
    with tempfile.TemporaryDirectory() as folder:
        rows = Path(folder) / "rows.csv"
        rows.write_text("".join(f"-1,1,1,-1,{x1},{y1},{x2},{y2}\n"
                                for (x1, y1), (x2, y2) in segments))
        output = subprocess.check_output(
            [symflat, "count", str(ROOT / "examples" / source),
             f"--entry={entry}", f"--csv={rows}", "--format=json"])
    counts: list[Counts] = json.loads(output)["rows"]
    return counts


def images(segment: Segment) -> list[Segment]:
    """The four rotations and, if P1 is in a corner, their reflections."""
    (x1, y1), (x2, y2) = segment
    result: list[Segment] = []
    for _ in range(4):
        result.append(((x1, y1), (x2, y2)))
        if abs(x1) > 1 and abs(y1) > 1:
            result.append(((-y1, -x1), (-y2, -x2)))
        x1, y1, x2, y2 = y1, -x1, y2, -x2
    return result


def count_averaged(symflat: str, clipper: str,
                   segments: Sequence[Segment]) -> list[Counts]:
    groups = [images(segment) for segment in segments]
    counts = iter(count_each(symflat, clipper, sum(groups, [])))
    grouped = [[next(counts) for _ in group] for group in groups]
    return [{name: fmean(one[name] for one in group) for name in OPERATIONS}
            for group in grouped]


def edges_cut(segment: Segment) -> str | None:
    """The initials of the edges that cut the segment, or None if invisible."""
    (x1, y1), (x2, y2) = segment
    enter, leave = (0.0, ""), (1.0, "")
    for edge, start, end in (("L", -x1, -x2), ("R", x1, x2),
                             ("B", -y1, -y2), ("T", y1, y2)):
        if start > 1 and end > 1:
            return None
        if start > 1:
            enter = max(enter, ((1 - start) / (end - start), edge))
        elif end > 1:
            leave = min(leave, ((1 - start) / (end - start), edge))
    return enter[1] + leave[1] if enter[0] <= leave[0] else None
