#!/usr/bin/env python3
"""Tests symflat on random programs. A seed always gives the same program."""

import argparse
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Iterator

from check import MODES, RUNS, Checker, Fault, Result
from generator import PROFILES, Program, generate, translation_unit
from reduce import reduce
from toolchain import StepFailed, Toolchain

PROGRAMS_PER_FILE = 64
# Every step parses the standard headers again, so more programs share them.
HEADER_SHARING = 3
# Far from the numbers that end the names in a program.
FIRST_VARIANT = 1000


def files_of_programs(seeds: range, profile: str, size: int) -> Iterator[list[Program]]:
    waiting: dict[tuple[bool, bool], list[Program]] = {}
    for seed in seeds:
        program = generate(seed, profile)
        key = (program.is_c, program.uses_headers)
        waiting.setdefault(key, []).append(program)
        if len(waiting[key]) == size * (HEADER_SHARING if program.uses_headers else 1):
            yield waiting.pop(key)
    yield from waiting.values()


def report(result: Result) -> None:
    for fault in {fault.signature: fault for fault in reversed(result.faults)}.values():
        lines = fault.details.splitlines()
        cause = next((x for x in lines if "error" in x or "Assertion" in x), lines[0])
        print(f"seed {result.program.seed}, {fault.mode}: {fault.kind}: {cause}", flush=True)


def run_command(options: argparse.Namespace, tools: Toolchain) -> int:
    seeds = range(options.first, options.first + options.count)
    total: Counter[str] = Counter()
    files = files_of_programs(seeds, options.profile, options.per_file)
    modes = options.mode or MODES
    with ThreadPoolExecutor(options.jobs) as pool:
        for results in pool.map(Checker(tools, modes).check, files):
            for result in results:
                report(result)
                total.update(failed=int(bool(result.faults)), refused=int(result.refused),
                             rewritten=int(result.rewritten), compared=result.compared,
                             overlapped=int(result.overlapped), guarded=int(result.guarded),
                             reconfigured=int(result.reconfigured))
    print(f"{len(seeds)} programs: {total['rewritten']} rewritten, {total['refused']} refused, "
          f"{total['failed']} faulty; "
          f"{total['compared']} of {len(seeds) * len(modes) * RUNS} runs compared; "
          f"{total['overlapped']} programs also with overlapping arguments")
    if total["reconfigured"] or total["guarded"]:
        print(f"under other macros: {total['reconfigured']} compared, "
              f"{total['guarded']} stopped the build")
    return 1 if total["failed"] else 0


def reduce_command(options: argparse.Namespace, tools: Toolchain) -> int:
    program = generate(options.seed, options.profile)
    faults = Checker(tools).check([program])[0].faults
    fault = next((f for f in faults if options.fault in f"{f.kind}: {f.details}"), None)
    if not fault:
        print(f"seed {options.seed} shows no such fault", file=sys.stderr)
        return 1
    signature = fault.signature
    checker = Checker(tools, [fault.mode] if fault.mode in MODES else MODES,
                      uses_gcc=fault.kind in ("warning", "uncompilable", "invalid"))

    def matching(result: Result) -> list[Fault]:
        return [f for f in result.faults if f.signature == signature]

    def still_fail(codes: list[str]) -> list[bool]:
        variants = [program.variant(code, FIRST_VARIANT + n) for n, code in enumerate(codes)]
        failing = set()
        for start in range(0, len(variants), PROGRAMS_PER_FILE):
            if valid := checker.well_formed(variants[start:start + PROGRAMS_PER_FILE]):
                failing |= {r.program.seed for r in checker.check(valid) if matching(r)}
        return [variant.seed in failing for variant in variants]

    program = replace(program, code=reduce(program.code, still_fail))
    for last in matching(checker.check([program])[0])[:1]:
        print(f"{last.mode}: {last.kind}: {last.details}", file=sys.stderr)
    print(translation_unit([program]), end="")
    return 0


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    run = commands.add_parser("run", help="check a range of programs")
    run.add_argument("--first", type=int, default=0, help="the first seed")
    run.add_argument("--count", type=int, default=300)
    run.add_argument("--jobs", type=int, default=1)
    run.add_argument("--mode", action="append", choices=MODES, help="flatten in this way only")
    run.add_argument("--per-file", type=int, default=PROGRAMS_PER_FILE,
                     help="how many programs share each step, and its time limit")
    run.set_defaults(action=run_command)
    shrink = commands.add_parser("reduce", help="print a failing program, made small")
    shrink.add_argument("seed", type=int)
    shrink.add_argument("--fault", default="", help="words that choose one of its faults")
    shrink.set_defaults(action=reduce_command)
    show = commands.add_parser("show", help="print a program")
    show.add_argument("seed", type=int)
    show.add_argument("--bare", action="store_true", help="without what the harness needs")

    for command in (run, shrink, show):
        command.add_argument("--profile", choices=PROFILES, default="all")
    for command in (run, shrink):
        command.add_argument("--symflat", type=Path,
                             default=Path(__file__).resolve().parents[3] / "build/bin/symflat")
        command.add_argument("--clang", default="clang-19")
        command.add_argument("--gcc", default="gcc")
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    if options.command == "show":
        program = generate(options.seed, options.profile)
        print(program.code if options.bare else translation_unit([program]), end="")
        return 0
    with tempfile.TemporaryDirectory(prefix="symflat-fuzz-") as folder:
        tools = Toolchain(options.symflat, options.clang, options.gcc, Path(folder, "harness"))
        try:
            tools.build_harness()
            return int(options.action(options, tools))
        except (OSError, StepFailed) as failure:
            print(f"fuzz.py: error: {failure}", file=sys.stderr)
            return 2


if __name__ == "__main__":
    sys.exit(main())
