#!/usr/bin/env python3
"""Measures how many seeded slips `symflat symmetry` finds at their line.

A line counts as mirrored if exchanging two words, such as x and y, turns it into another
line of its function, or of a function whose name is so exchanged. A function counts if a
share of its lines with those words do. A slip exchanges them in one name of such a line, or
turns one of its comparisons round. It counts if `symflat verify` shows that it changes what
the function does. None of this uses the command's own idea of mirrored code.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

ROOT = Path(__file__).resolve().parents[2]
EXCHANGES = [
    "x y,width height,w h,left top,right bottom,[0] [1]",
    "x y,width height,w h,left bottom,right top",
    "x z,[0] [2]",
    "y z,[1] [2]",
    "x y",
    "min max,lo hi",
    "left right",
    "top bottom",
    "1 2",
    "a b",
]
NAME = re.compile(r"\[\d\]|[A-Za-z_]\w*")
COMPARISON = re.compile(r"(?<![-<>])[<>](?![<>])")
TEMPLATE = re.compile(r"<[\w:* ]+>")
WORD = re.compile(r"\[\d\]|[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d")
HEAD = re.compile(r"(operator\s*\S\S?|\w+)\s*\([^(){};]*\)\s*(?:const\s*)?\{")
IGNORED = re.compile(r'//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"|^[ \t]*#[^\n]*', re.S | re.M)


@dataclass(frozen=True)
class Slip:
    path: Path
    function: str
    offset: int
    old: str
    new: str


def rename(name: str, table: dict[str, str]) -> str:
    def word(found: re.Match[str]) -> str:
        text = found[0]
        parts = [text.lower()]
        if parts[0] not in table:  # as in dx, xmin and minx
            parts = re.split(r"(min|max|left|right|top|bottom|^[xyz]|(?<=^.)[xyz]$)", parts[0])
        image = "".join(table.get(part, part) for part in parts)
        return image.upper() if text.isupper() else image.title() if text.istitle() else image

    return WORD.sub(word, name)


def functions(text: str) -> Iterator[tuple[str, list[tuple[int, str]]]]:
    """The name of each function, and the lines of its body with their offsets."""
    end = 0
    for head in HEAD.finditer(text):
        if head.start() < end or head[1] in ("if", "for", "while", "switch"):
            continue
        depth, end = 1, head.end()
        while depth and end < len(text):
            depth += {"{": 1, "}": -1}.get(text[end], 0)
            end += 1
        body = re.compile(r".+").finditer(text, head.end(), end)
        yield head[1], [(line.start(), line[0]) for line in body]


def form(line: str) -> str:
    """What a line shares with its mirror image, besides names."""
    return re.sub(r"\s|\belse\b|[{}]|[,;]\s*$", "", re.sub(r"[<>]=?", "<", line))


def slips_in(path: Path, share: float) -> set[Slip]:
    text = IGNORED.sub(lambda m: re.sub(r".", " ", m[0]), path.read_text("latin-1"))
    bodies = list(functions(text))
    found = set()
    for exchange in EXCHANGES:
        pairs = [pair.split() for pair in exchange.split(",")]
        table = {a: b for a, b in pairs} | {b: a for a, b in pairs}
        for name, lines in bodies:
            twins = [other for title, other in bodies if title == rename(name, table) != name]
            forms = {form(line) for body in [lines, *twins] for _, line in body}
            images = [(at, s, NAME.sub(lambda m: rename(m[0], table), s)) for at, s in lines]
            changed = [each for each in images if form(each[1]) != form(each[2])]
            mirrored = [(start, line) for start, line, image in changed if form(image) in forms]
            if len(mirrored) >= share * len(changed):
                found |= {
                    Slip(path, name, start + m.start(), m[0], rename(m[0], table))
                    for start, line in mirrored
                    for m in NAME.finditer(line)
                    if rename(m[0], table) != m[0]
                } | {
                    Slip(path, name, start + m.start(), m[0], "<" if m[0] == ">" else ">")
                    for start, line in mirrored
                    if not TEMPLATE.search(line)
                    for m in COMPARISON.finditer(line)
                }
    return found


def run(options: argparse.Namespace, *arguments: object) -> Any:
    command = [options.symflat, *map(str, arguments), "--format=json", "--", *options.flags]
    done = subprocess.run(command, capture_output=True, check=False)
    return json.loads(done.stdout) if done.stdout else None


def judge(slip: Slip, options: argparse.Namespace, folder: Path) -> tuple[str, int]:
    text = slip.path.read_text("latin-1")
    line = text.count("\n", 0, slip.offset) + 1
    mutant = folder / slip.path.name
    rest = text[slip.offset:].replace(slip.old, slip.new, 1)
    mutant.write_text(text[: slip.offset] + rest, "latin-1")
    entry = f"--entry={slip.function}"
    effect = run(options, "verify", slip.path, mutant, entry, "--time-limit=1", "--runs=5000")
    if not effect or effect["verdict"] != "different":
        return "no effect" if effect else "unusable", line
    report = run(options, "symmetry", mutant, entry)
    outcome = "missed"
    for warning in report["slips"] if report else []:
        if warning["token"]["line"] == line:
            return "found" if warning["symmetry"] else "found, in part of a function", line
        outcome = "found at its image" if warning["image"]["line"] == line else outcome
    return outcome, line


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Compiler flags follow --.")
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--symflat", default=str(ROOT / "build/bin/symflat"))
    parser.add_argument("--count", type=int, default=50, help="slips that change behaviour")
    parser.add_argument("--per-function", type=int, default=3, help="the most to seed in one")
    parser.add_argument("--share", type=float, default=0.5, help="of lines that are mirrored")
    parser.add_argument("--seed", type=int, default=1)
    words = [*sys.argv[1:], "--"]
    options = parser.parse_args(words[: words.index("--")])
    flags = words[words.index("--") + 1:-1]

    slips = sorted((s for path in options.files for s in slips_in(path, options.share)), key=str)
    random.Random(options.seed).shuffle(slips)
    seeded: Counter[tuple[Path, str]] = Counter()
    outcomes: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for slip in slips:
            if outcomes.total() - outcomes["no effect"] - outcomes["unusable"] == options.count:
                break
            seeded[slip.path, slip.function] += 1
            if seeded[slip.path, slip.function] > options.per_function:
                continue
            options.flags = [*flags, f"-I{slip.path.parent}"]
            outcome, line = judge(slip, options, Path(folder))
            outcomes[outcome] += 1
            where = f"{slip.path}:{line}: {slip.function}"
            print(f"{outcome}: {where}: {slip.old} -> {slip.new} at {slip.offset}", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common()))


if __name__ == "__main__":
    main()
