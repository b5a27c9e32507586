"""Runs symflat, the compilers and the harness on files of programs."""

import re
import resource
import signal
import subprocess
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Sequence

from generator import Program

# The harness has the handlers of these checks, so no run-time library is linked.
CHECKS = "signed-integer-overflow,integer-divide-by-zero,float-cast-overflow,array-bounds"
BUILD_FLAGS = ["-O0", "-ffp-contract=off", "-fno-builtin", f"-fsanitize={CHECKS}",
               "-fno-sanitize-link-runtime", "-fPIC", "-shared", "-nostdlib"]
WARNING_FLAGS = ["-Wall", "-Wextra", "-Wshadow"]
# The ways in which each program is flattened. Inlining everything gives the laws the most to do.
MODE_OPTIONS: dict[str, list[str]] = {
    "default": [], "all": ["--inline=all"], "exact": ["--inline=all", "--exact"]}
# Seconds of processor time for one step, so that a busy machine makes no fault.
TIME_LIMIT = 60

# For each seed, the first message of each kind of warning.
Warnings = dict[int, dict[str, str]]


class StepFailed(Exception):
    """A step that works on a whole file failed, whichever program is to blame."""

    def __init__(self, kind: str, output: str) -> None:
        super().__init__(output)
        self.kind = kind
        self.output = output

    def suspects(self) -> set[int]:
        """The seeds of the programs in which it reports errors. The files must still exist."""
        files = {Path(name) for name in re.findall(r"(?m)^(/[^:]+):\d+:\d+: error: ", self.output)}
        return {seed for file in files if file.exists()
                for seed, _ in messages(file, self.output, "error: .*")}


def run(kind: str, command: Sequence[str | Path]) -> "subprocess.CompletedProcess[str]":
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                          errors="replace") as process:
        with suppress(ProcessLookupError):
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (TIME_LIMIT, TIME_LIMIT + 1))
            resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
        try:
            stdout, stderr = process.communicate(timeout=20 * TIME_LIMIT)
        except subprocess.TimeoutExpired:
            process.kill()
            raise StepFailed("slow", f"{command[0]} did not end") from None
    done = subprocess.CompletedProcess(command, process.returncode, stdout, stderr)
    if done.returncode == -signal.SIGXCPU:
        raise StepFailed("slow", f"{command[0]} took over {TIME_LIMIT} s")
    if done.returncode != 0:
        is_orderly = done.returncode == 2 or kind != "refused"
        raise StepFailed(kind if is_orderly else "crash",
                         f"{done.stderr}exit status {done.returncode}")
    return done


def language_flags(source: Path) -> list[str]:
    return ["-xc", "-std=c17"] if source.suffix == ".c" else ["-xc++", "-std=c++17"]


def messages(source: Path, output: str, pattern: str) -> Iterator[tuple[int, str]]:
    """A compiler's messages, each with the seed whose marker precedes it."""
    seeds = [-1]
    for line in source.read_text().split("\n"):
        marker = line.startswith("extern") and re.fullmatch(r"extern int program_(\d+);", line)
        seeds.append(int(marker[1]) if marker else seeds[-1])
    for match in re.finditer(rf"(?m)^{re.escape(str(source))}:(\d+):\d+: ({pattern})$", output):
        yield seeds[int(match[1])], match[2]


def warnings_by_seed(source: Path, output: str) -> Warnings:
    found: Warnings = defaultdict(dict)
    for seed, message in messages(source, output, r"warning: .* \[-W.*\]"):
        option = message.rpartition("[")[2]
        # Most random programs leave something unused, so there the name counts.
        kind = message if "unused" in option else option
        found[seed].setdefault(kind, message)
    return found


@dataclass(frozen=True)
class Toolchain:
    symflat: Path
    clang: str
    gcc: str
    harness: Path

    def build_harness(self) -> None:
        source = Path(__file__).with_name("harness.cpp")
        run("harness", [self.clang, "--driver-mode=g++", "-std=c++20", "-O1", "-rdynamic",
                        source, "-o", self.harness, "-ldl"])

    def flatten(self, source: Path, programs: Sequence[Program], mode: str) -> Path:
        output = source.with_stem(mode)
        # Layout takes a third of symflat's time, so only one mode tests it.
        source.with_name(".clang-format").write_text(
            "BasedOnStyle: LLVM\n" if mode == "default" else "DisableFormat: true\n")
        options = [f"--entry={p.entry}" for p in programs] + MODE_OPTIONS[mode]
        options += sorted({option for p in programs for option in p.options})
        run("refused", [self.symflat, source, *options, "--verify-each", "-o", output, "--",
                        *language_flags(source)])
        return output

    def build(self, source: Path, kind: str) -> Warnings:
        done = run(kind, [self.clang, *BUILD_FLAGS, *WARNING_FLAGS, *language_flags(source),
                          "-fno-caret-diagnostics", "-ferror-limit=0", source,
                          "-o", source.with_suffix(".so")])
        return warnings_by_seed(source, done.stderr)

    def errors(self, source: Path) -> dict[int, list[str]]:
        """The errors in each program that does not compile, by its seed."""
        found = defaultdict(list)
        try:
            run("invalid", [self.clang, "-fsyntax-only", "-w", "-ferror-limit=0",
                            "-fno-spell-checking", *language_flags(source), source])
        except StepFailed as failure:
            for seed, message in messages(source, failure.output, "error: .*"):
                found[seed].append(message)
        return dict(found)

    def parse_with_gcc(self, source: Path, kind: str) -> Warnings:
        """Unlike symflat and Clang, GCC sees what is inside each assert."""
        done = run(kind, [self.gcc, "-fsyntax-only", *WARNING_FLAGS, *language_flags(source),
                          "-DFUZZ_ASSERTS", "-fdiagnostics-plain-output", source])
        return warnings_by_seed(source, done.stderr)

    def compare(self, original: Path, flat: Path, programs: Sequence[Program],
                mode: str, runs: int, overlapping: bool = False) -> list[tuple[str, str]]:
        """The harness's verdict on each program, and its details."""
        names = ["overlapping_" * overlapping + str(p.seed) for p in programs]
        done = run("undefined", [self.harness, str(runs), original.with_suffix(".so"),
                                 flat.with_suffix(".so"), mode, *names])
        lines = (line.split(" ", 2) for line in done.stdout.splitlines())
        return [(verdict, details) for _, verdict, details in lines]
