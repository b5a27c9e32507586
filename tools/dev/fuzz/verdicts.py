#!/usr/bin/env python3
"""Checks the verdicts of `symflat verify` on mutants of random programs against real builds."""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Sequence

from check import MODES, source_file
from fuzz import PROGRAMS_PER_FILE, files_of_programs
from generator import PROFILES, Program, translation_unit
from mutation import mutate
from toolchain import StepFailed, Toolchain, language_flags, run

RUNS = 400
# For a `different` that those runs did not show, on inputs made of the counterexample's numbers.
GUIDED_RUNS = 30_000
ATTEMPTS_TO_COMPILE = 3
VERIFY_FLAGS = ("--runs=150", "--time-limit=1", "--format=json")

FAULTS = ("false proof", "false difference", "blank counterexample", "crash")
OUTCOMES = ("proved", "different", "unconfirmed", "tested", "error", "unusable", *FAULTS)

Report = dict[str, Any]


@dataclass
class Pair:
    original: Program
    mutant: Program
    mode: str
    outcome: str = "unusable"
    details: str = ""


def with_private_arguments(program: Program) -> Program:
    """verify assumes that outside calls leave alone what they were never given."""
    private = r"" if "Figure" in program.entry else r"argument"
    sharing = re.compile(rf" fuzz_share_\w+\(&({private}[^;]*)\);")
    seen = "".join(f"fuzz_see({place}); " for place in sharing.findall(program.runner))
    runner = sharing.sub("", program.runner).replace("fuzz_finish();", seen + "fuzz_finish();")
    return replace(program, runner=runner)


def numbers_in(counterexample: Report) -> list[str]:
    text = " ".join([i["value"] for i in counterexample["inputs"]]
                    + counterexample["original"]["calls"])
    found = re.findall(r"(?<![\w\[])-?(?:\d[\d.]*(?:e[-+]?\d+)?|NAN|INFINITY)", text)
    return sorted({"0", *found})


def is_beyond_harness(program: Program, found: Report) -> bool:
    """Whether a real difference may need more than the harness can arrange or see.

    Its outside calls each do one fixed thing, it sets and sees only the variables that the
    runner names, it passes no object twice, and it does not notice that a value is uninitialised
    or its object dead.
    """
    def is_hidden(place: str) -> bool:
        name = re.split(r"[.\[]", place)[0]
        is_static = re.search(rf"^static |::|_{program.seed}$", name)
        return bool(is_static) and not re.search(rf"\b{re.split('::| ', name)[-1]}\b",
                                                 program.runner)

    def results(run: Report) -> set[tuple[str, str]]:
        """The sign of a NaN or a zero may differ too, without being the cause."""
        return {(r["name"], {"-NAN": "NAN", "-0.0": "0", "-0.0f": "0"}.get(r["value"], r["value"]))
                for r in run["results"]}

    original, other = found["original"], found["other"]
    differing = [name for name, _ in results(original) - results(other)]
    return bool(original["calls"] or other["calls"]
                or re.search("uninit|lifetime|bounds|outside its|null|reached", json.dumps(other))
                or any(re.match("NULL|&|(?!true|false)[a-z]", i["value"]) for i in found["inputs"])
                or any(is_hidden(i["name"]) and i["value"] != "0" for i in found["inputs"])
                or (differing and not other["failure"] and all(map(is_hidden, differing))))


def breaks_assumption(report: Report, details: str) -> bool:
    """Whether the input of a real difference is large enough to have reached a minimum."""
    inputs = re.findall(r"-?\d[\d.e+-]*", details.partition(";")[0])
    return (any("minimum" in text for text in report["assumptions"])
            and any(abs(float(number)) >= 2 ** 30 - 1 for number in inputs))


@dataclass(frozen=True)
class Judge:
    tools: Toolchain
    verifier: Path

    def flat_forms(self, programs: Sequence[Program], mode: str) -> list[Program]:
        """Those that cannot be flattened stay as they are."""
        with source_file(programs) as source:
            try:
                text = self.tools.flatten(source, programs, mode).read_text()
            except StepFailed as failure:
                # Finding the program to blame would hit the time limit again and again.
                half = 0 if failure.kind == "slow" else len(programs) // 2
                return (self.flat_forms(programs[:half], mode)
                        + self.flat_forms(programs[half:], mode) if half else list(programs))
        parts = re.split(r"extern int program_\d+;\n", text)[1:]
        return [replace(p, code=part.partition(p.runner)[0]) if p.runner in part else p
                for p, part in zip(programs, parts, strict=True)]

    def pairs(self, programs: Sequence[Program], mode: str) -> list[Pair]:
        """Mutates the flat form of each odd seed, and the source of each even one."""
        programs = [with_private_arguments(program) for program in programs]
        odd = [program for program in programs if program.seed % 2]
        bases = {p.seed: p for p in programs + (self.flat_forms(odd, mode) if odd else [])}
        pairs = [Pair(program, program, mode) for program in programs]
        waiting = pairs
        for attempt in range(ATTEMPTS_TO_COMPILE):
            for pair in waiting:
                base = bases[pair.original.seed]
                code = mutate(base.code, random.Random(f"{base.seed}.{attempt}"))
                pair.mutant = replace(base, code=code)
            with source_file([pair.mutant for pair in waiting]) as source:
                bad = self.tools.errors(source)
            waiting = [pair for pair in waiting if pair.original.seed in bad]
            if not waiting:
                break
        for pair in waiting:
            pair.mutant = pair.original
        return pairs

    def verify(self, pair: Pair, folder: Path) -> Report | None:
        """The report with the worst verdict, or else sets the outcome."""
        files = [folder / (stem + pair.original.suffix) for stem in ("a", "b")]
        for file, program in zip(files, (pair.original, pair.mutant)):
            file.write_text(translation_unit([program]))
        done = subprocess.run(
            [self.verifier, "verify", *files, f"--entry={pair.original.entry}", *VERIFY_FLAGS,
             *["--exact"] * (pair.mode == "exact"), "--", *language_flags(files[0])],
            capture_output=True, text=True, errors="replace", check=False)
        if done.returncode in (0, 1) and done.stdout:
            result = json.loads(done.stdout)
            reports: list[Report] = result["functions"]
            return next(r for r in reports if r["verdict"] == result["verdict"])
        is_orderly = done.returncode == 2 and not re.search("running the code|prepare", done.stderr)
        pair.outcome = "error" if is_orderly else "crash"
        pair.details = done.stderr.strip().partition("\n")[0]
        return None

    def conclude(self, pair: Pair, report: Report, built: Sequence[Path],
                 real: str, details: str) -> None:
        pair.outcome = report["verdict"]
        if pair.outcome == "proved" and real != "same":
            pair.outcome = "unusable" if breaks_assumption(report, details) else "false proof"
            pair.details = f"{real} {details}"
        if pair.outcome != "different":
            return
        found = report["counterexample"]
        pair.details = json.dumps(found)
        if found["original"] == found["other"]:
            pair.outcome = "blank counterexample"
        elif real == "same":
            guide = f"{pair.original.seed}:{','.join(numbers_in(found))}"
            done = run("undefined",
                       [self.tools.harness, str(GUIDED_RUNS), *built, pair.mode, guide])
            if done.stdout.split()[1] in ("same", "invalid"):
                is_excused = is_beyond_harness(pair.original, found)
                pair.outcome = "unconfirmed" if is_excused else "false difference"

    def judge(self, pairs: Sequence[Pair]) -> None:
        """Takes pairs of one language and mode, which share their two builds."""
        programs = [pair.original for pair in pairs]
        with source_file(programs) as source:
            mutants = source.with_stem("mutants")
            mutants.write_text(translation_unit([pair.mutant for pair in pairs]))
            try:
                for file in (source, mutants):
                    self.tools.build(file, "invalid")
                runs = self.tools.compare(source, mutants, programs, pairs[0].mode, RUNS)
            except StepFailed:
                # A mutant may recurse without end, or use a symbol that nothing defines.
                if half := len(pairs) // 2:
                    self.judge(pairs[:half])
                    self.judge(pairs[half:])
                return
            built = [file.with_suffix(".so") for file in (source, mutants)]
            for pair, (real, details) in zip(pairs, runs, strict=True):
                if real != "invalid" and (report := self.verify(pair, source.parent)):
                    try:
                        self.conclude(pair, report, built, real, details)
                    except StepFailed:
                        pair.outcome = "unusable"


def save(pair: Pair, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for stem, program in (("original", pair.original), ("mutant", pair.mutant)):
        (folder / f"{program.seed}-{stem}{program.suffix}").write_text(translation_unit([program]))


def check_all(options: argparse.Namespace, judge: Judge) -> int:
    total: Counter[str] = Counter()
    for first in range(options.first, options.first + options.count, options.per_mode):
        seeds = range(first, min(first + options.per_mode, options.first + options.count))
        mode = MODES[first // options.per_mode % len(MODES)]
        for programs in files_of_programs(seeds, options.profile, PROGRAMS_PER_FILE):
            pairs = judge.pairs(programs, mode)
            judge.judge(pairs)
            for pair in pairs:
                total[pair.outcome] += 1
                if pair.outcome in FAULTS or (options.verbose and pair.outcome in (
                        "unconfirmed", "error")):
                    print(f"seed {pair.original.seed}, {mode}: {pair.outcome}: {pair.details}")
                    if options.save:
                        save(pair, options.save)
            counts = ", ".join(f"{total[outcome]} {outcome}" for outcome in OUTCOMES)
            print(f"{total.total()} mutants: {counts}", flush=True)
    return 1 if any(total[fault] for fault in FAULTS) else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--profile", choices=PROFILES, default="all")
    parser.add_argument("--per-mode", type=int, default=250,
                        help="after how many seeds to change between the default and --exact")
    parser.add_argument("--symflat", type=Path,
                        default=Path(__file__).resolve().parents[3] / "build/bin/symflat")
    parser.add_argument("--flattener", type=Path, help="another symflat, to make the flat forms")
    parser.add_argument("--clang", default="clang-19")
    parser.add_argument("--verbose", action="store_true",
                        help="also list the errors and the unconfirmed differences")
    parser.add_argument("--save", type=Path, help="a folder for the files of the listed seeds")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="symflat-fuzz-") as folder:
        tools = Toolchain(options.flattener or options.symflat, options.clang, "gcc",
                          Path(folder, "harness"))
        try:
            tools.build_harness()
            return check_all(options, Judge(tools, options.symflat))
        except (OSError, StepFailed) as failure:
            print(f"verdicts.py: error: {failure}", file=sys.stderr)
            return 2


if __name__ == "__main__":
    sys.exit(main())
