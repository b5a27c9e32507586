"""Runs clang-tidy on the given files, with a build's compile commands.

Nearly all of clang-tidy's time goes into the headers of Clang and GoogleTest,
so the sources of one target are checked as one translation unit. A header is
checked through the sources beside it, or through those that include it.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[3]
OWN_FILES = "^" + re.escape(str(ROOT)) + "/(examples|include|lib|test|tools)/"
PRECOMPILED_HEADER = re.compile(r"cmake_pch\.|^-Winvalid-pch$|-pch-")


@dataclass(frozen=True)
class Unit:
    """What sources must have in common to be checked together."""

    name: str
    flags: tuple[str, ...]
    config: Path


def config_of(source: Path) -> Path:
    candidates = (folder / ".clang-tidy" for folder in source.parents)
    return next(config for config in candidates if config.exists())


def parsing_flags(command: str) -> Iterator[str]:
    """The flags of a command, without its files and precompiled header."""
    words = iter(w for w in shlex.split(command)[1:] if w != "-Xclang")
    for word in words:
        if word in ("-o", "-c", "-include-pch"):
            next(words)
        elif word == "-include":
            header = next(words)
            if not PRECOMPILED_HEADER.search(header):
                yield from (word, header)
        elif not PRECOMPILED_HEADER.search(word):
            yield word


def sources_in(file: Path) -> list[Path]:
    """The file itself, unless it is a batch of a unity build."""
    if file.parent.name != "Unity":
        return [file.resolve()]
    names = re.findall(r'#include "(.*)"', file.read_text())
    return [Path(name).resolve() for name in names]


def units_of_sources(build: Path) -> dict[Path, Unit]:
    units: dict[Path, Unit] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        target = re.search(r"CMakeFiles/([^/]+)\.dir/", entry["command"])
        flags = tuple(parsing_flags(entry["command"]))
        for source in sources_in(Path(entry["file"])):
            if target and ROOT in source.parents and build.resolve() not in source.parents:
                units.setdefault(source, Unit(target[1], flags, config_of(source)))
    return units


def lone_unit(source: Path) -> Unit:
    """For a source that no target compiles, such as an input of symflat."""
    standard = "-std=c17" if source.suffix == ".c" else "-std=c++20"
    return Unit(str(source.relative_to(ROOT)), (standard,), config_of(source))


def includes(source: Path, header: Path) -> bool:
    names = re.findall(r'#include "(?:\.\./)*([^"]+)"', source.read_text())
    return any(header.match(name) for name in names)


def group(files: list[Path], build: Path) -> dict[Unit, list[Path]]:
    known = units_of_sources(build)
    sources = {file for file in files if file.suffix != ".h"}
    for header in set(files) - sources:
        if not any(includes(source, header) for source in sources):
            users = [s for s in known if includes(s, header)]
            beside = [s for s in known if s.parent == header.parent]
            sources.update(users[:1] or beside)
    groups = defaultdict(list)
    for source in sorted(sources):
        groups[known.get(source) or lone_unit(source)].append(source)
    return groups


def check(unit: Unit, sources: list[Path]) -> bool:
    *others, last = sources
    # Warnings are the compiler's job, and merging would only add false ones.
    command = ["clang-tidy-19", "--quiet", f"--header-filter={OWN_FILES}",
               str(last), "--", *unit.flags, "-w"]
    for source in others:
        command += ["-include", str(source)]
    start = time.monotonic()
    run = subprocess.run(command, capture_output=True, text=True)
    passed = run.returncode == 0
    print(f"{time.monotonic() - start:5.0f} s  {unit.name}\n"
          + ("" if passed else run.stdout + run.stderr), end="", flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("files", type=Path, nargs="+")
    options = parser.parse_args()

    groups = group([file.resolve() for file in options.files], options.build)
    largest_first = sorted(groups, key=lambda unit: -len(groups[unit]))
    with ThreadPoolExecutor(options.jobs) as pool:
        results = pool.map(lambda u: check(u, groups[u]), largest_first)
        return 0 if all(list(results)) else 1


if __name__ == "__main__":
    sys.exit(main())
