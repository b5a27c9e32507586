#!/usr/bin/env python3
"""Runs random programs through --branch-free or --interleaved, under AddressSanitizer."""

import argparse
import platform
import random
import re
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Iterator, Sequence

from check import RUNS, OVERLAPPING_RUNS, Result, Unit, notable
from generator import Program, generate, translation_unit
from toolchain import (BUILD_FLAGS, WARNING_FLAGS, StepFailed, Toolchain, language_flags, run,
                       warnings_by_seed)

ROOT = Path(__file__).resolve().parents[3]
BATCH_INPUTS = ROOT / "test/lit/batch/Inputs"
# The harness has handlers of its own, which a static run-time library would have too.
SANITIZER = ["-fsanitize=address", "-shared-libasan"]
TARGETS = ("HWY_AVX3", "HWY_AVX2", "HWY_SSE4", "HWY_SSSE3")
FILLERS = ("char {};", "long long {};", "const void *{};", "float {};", "short {}[3];")

# A seed and what went wrong with it.
Finding = tuple[int, str]


class BranchFree:
    """Builds each body in three ways, and holds each build against the original."""

    profile, per_file = "closed", 48

    def __init__(self, tools: Toolchain, folder: Path) -> None:
        self.tools, self.folder = tools, folder
        self.total: Counter[str] = Counter()
        library = f"libclang_rt.asan-{platform.machine()}.so"
        found = run("harness", [tools.clang, f"-print-file-name={library}"]).stdout.strip()
        run("harness", [tools.clang, "--driver-mode=g++", "-std=c++20", "-rdynamic", *SANITIZER,
                        f"-Wl,-rpath,{Path(found).parent}",
                        Path(__file__).with_name("harness.cpp"), "-o", tools.harness, "-ldl"])
        (folder / ".clang-format").write_text("DisableFormat: true\n")

    def rewrite(self, program: Program, mode: str) -> Unit | None:
        source = self.folder / f"one{program.suffix}"
        source.write_text(translation_unit([program]))
        output = source.with_stem("one-free")
        try:
            run("refused", [self.tools.symflat, source, f"--entry={program.entry}", "-o", output,
                            "--branch-free", *["--exact"] * (mode == "exact"), "--",
                            *language_flags(source)])
        except StepFailed as failure:
            if failure.kind == "refused" and "cannot remove the branches" in failure.output:
                return None
            raise
        return Unit.read(output)

    def jumps(self, library: Path) -> Iterator[int]:
        """The seeds whose entries have a conditional jump."""
        listing = run("objdump", ["objdump", "-dC", "--no-show-raw-insn", library]).stdout
        for function in listing.split("\n\n"):
            name = re.search(r"^\w+ <(?:[\w ]+ )?(?:p(\d+)::(?:Figure::)?entry\b|entry_(\d+)>)",
                             function)
            if name and re.search(r"\tj(?!mp)", function):
                yield int(name[1] or name[2])

    def check(self, programs: Sequence[Program], mode: str) -> Iterator[Finding]:
        texts = {}
        for program in programs:
            try:
                if unit := self.rewrite(program, mode):
                    texts[program.seed] = unit.texts[program.seed]
            except StepFailed as failure:
                yield program.seed, f"{failure.kind}: {failure.output}"
        taken = [program for program in programs if program.seed in texts]
        self.total.update(taken=len(taken))
        if not taken:
            return
        original = self.folder / f"original{taken[0].suffix}"
        original.write_text(translation_unit(taken))
        old = self.tools.build(original, "invalid")
        free = Unit(original.with_stem("free"), Unit.read(original).prelude, texts)
        text = free.prelude + "".join(texts.values())
        optimised = ["-O2", "-ffp-contract=off", "-fno-builtin", "-fPIC", "-shared", "-nostdlib"]
        checked = [self.tools.clang, *BUILD_FLAGS, "-fsanitize=address", *WARNING_FLAGS]
        for name, compiler, code in (("vectors", checked, text),
                                     ("plain", checked, text.replace("defined(__SSE2__)", "0")),
                                     ("gcc", [self.tools.gcc, *optimised, "-w"], text),
                                     ("clang", [self.tools.clang, *optimised, "-w"], text)):
            free.path.write_text(code)
            library = free.path.with_suffix(".so")
            built = run("uncompilable",
                        [*compiler, *language_flags(original), free.path, "-o", library])
            new = warnings_by_seed(free.path, built.stderr)
            for program in taken:
                yield from ((program.seed, message) for kind, message in
                            notable(new, Result(program)).items() if kind not in old[program.seed])
            if compiler is not checked:
                yield from ((seed, f"{name} makes a jump") for seed in self.jumps(library))
            bound = [program for program in taken if free.must_allow_overlap(program)]
            for some, runs in ((taken, RUNS), (bound, OVERLAPPING_RUNS)):
                verdicts = self.tools.compare(original, free.path, some, mode, runs,
                                              some is bound) if some else []
                for program, (verdict, details) in zip(some, verdicts, strict=True):
                    if verdict != "same":
                        yield program.seed, f"{name}: {verdict} {details}"


def with_struct(program: Program) -> tuple[str, str]:
    """An entry that takes the program's arguments in a struct, and the line that tests it."""
    source = random.Random(program.seed)
    head = re.search(r"(?m)^(\w+) entry\((.*)\) \{$", program.code)
    assert head
    types = [parameter.replace("const ", "").split()[0] for parameter in head[2].split(", ")]
    members = [f"{kind} m{i};" for i, kind in enumerate(types)]
    source.shuffle(members)
    for i in range(source.choice((0, 0, 1, 3))):
        members.insert(source.randint(0, len(members)), source.choice(FILLERS).format(f"f{i}"))
    call = "entry(" + ", ".join("&" * ("*" in parameter) + f"s.m{i}"
                                for i, parameter in enumerate(head[2].split(", "))) + ")"
    body = f"{call}; return true;" if head[1] == "void" else f"return {call};"
    name, space = f"cut{program.seed}", f"p{program.seed}"
    code = (f"namespace {space} {{ struct Item {{ {' '.join(members)} }}; }}\n"
            f"auto {name}({space}::Item &s) {{ using namespace {space}; {body} }}\n")
    numbers = ", ".join(f"NUMBER(s.m{i})" for i in range(len(types)))
    return code, f"COMPARE_STRUCTS({name}, {space}::Item, {numbers});\n"


class Interleaved:
    """Each file is built for one instruction set, besides the scalar fallback."""

    profile, per_file = "arithmetic", 24

    def __init__(self, tools: Toolchain, folder: Path) -> None:
        self.tools, self.folder = tools, folder
        self.total: Counter[str] = Counter()

    def check(self, programs: Sequence[Program], mode: str) -> Iterator[Finding]:
        source, kernel, header, test = (self.folder / name for name in
                                        ("input.cpp", "kernel.cpp", "kernel.h", "test"))
        entries, checks = zip(*map(with_struct, programs), strict=True)
        source.write_text("".join(p.code for p in programs) + "".join(entries)
                          + "#ifdef EXACT\nint main() {\n" + "".join(checks) + "}\n#endif\n")
        try:
            run("refused", [self.tools.symflat, "batch", source, "--interleaved", "-o", kernel,
                            f"--header={header}", *["--exact"] * (mode == "exact"),
                            *(f"--entry=cut{p.seed}" for p in programs), "--"])
        except StepFailed as failure:
            refused = re.search(r"cannot batch 'cut(\d+)'", failure.output)
            if not refused:
                raise
            if rest := [program for program in programs if program.seed != int(refused[1])]:
                yield from self.check(rest, mode)
            return
        kept = TARGETS[programs[0].seed // (2 * self.per_file) % len(TARGETS)]
        flags = [self.tools.clang, "--driver-mode=g++", "-std=c++17", "-fsanitize=address",
                 f"-DHWY_DISABLED_TARGETS=({'|'.join(t for t in TARGETS if t != kept)})"]
        run("uncompilable", [*flags, *WARNING_FLAGS, "-Werror", "-c", kernel, "-o", f"{test}.o"])
        run("uncompilable", [*flags, "-w", "-ffp-contract=off", f"-DEXACT={int(mode == 'exact')}",
                             "-include", header, "-include", BATCH_INPUTS / "compare.h",
                             "-include", BATCH_INPUTS / "structs.h", source, f"{test}.o",
                             "-lhwy", "-o", test])
        try:
            self.total.update(taken=run("different", [test]).stdout.count("agrees"))
        except StepFailed as failure:
            named = re.search(r"cut(\d+)", failure.output)
            yield int(named[1]) if named else programs[0].seed, failure.output


def files_of(programs: Sequence[Program], size: int) -> Iterator[list[Program]]:
    for is_c in (False, True):
        alike = [program for program in programs if program.is_c == is_c]
        yield from (alike[start:start + size] for start in range(0, len(alike), size))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("option", choices=("branch-free", "interleaved"))
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--symflat", type=Path, default=ROOT / "build/bin/symflat")
    parser.add_argument("--clang", default="clang-19")
    parser.add_argument("--gcc", default="gcc")
    parser.add_argument("--save", type=Path, help="copy the files of each failure here")
    options = parser.parse_args()
    faulty = set()
    with tempfile.TemporaryDirectory(prefix="symflat-fuzz-") as name:
        folder = Path(name)
        tools = Toolchain(options.symflat, options.clang, options.gcc, folder / "harness")
        checker: BranchFree | Interleaved = (
            BranchFree(tools, folder) if options.option == "branch-free"
            else Interleaved(tools, folder))
        seeds = range(options.first, options.first + options.count)
        programs = [generate(seed, checker.profile) for seed in seeds]
        for number, file in enumerate(files_of(programs, checker.per_file)):
            mode = ("default", "exact")[number % 2]
            try:
                findings = list(checker.check(file, mode))
            except StepFailed as failure:
                # What went wrong comes after a compiler's warnings.
                findings = [(file[0].seed, f"its file is {failure.kind}: {failure.output[-500:]}")]
            for seed, details in findings:
                print(f"seed {seed}, {mode}: {details[:600]}", flush=True)
                faulty.add(seed)
            if findings and options.save:
                shutil.copytree(folder, options.save / str(file[0].seed), dirs_exist_ok=True)
    print(f"{len(seeds)} programs: {checker.total['taken']} compared, {len(faulty)} faulty")
    return 1 if faulty else 0


if __name__ == "__main__":
    sys.exit(main())
