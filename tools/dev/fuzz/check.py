"""Decides whether symflat treats programs as its contract says."""

import re
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Iterable, Iterator, Sequence

from generator import Program, translation_unit
from toolchain import MODE_OPTIONS, StepFailed, Toolchain, Warnings

MODES = tuple(MODE_OPTIONS)
RUNS = 200
OVERLAPPING_RUNS = 40

# Inlining can bring to light what a random program says, such as a comparison
# of a variable with itself, or a value that only dead code reads. These warnings
# are about the original's meaning.
REVEALING_WARNINGS = re.compile(
    r"tautological|type-limits|bool-compare|unused-but-set|div-by-zero|array-bounds")

# The refusals that the manual lists, as far as the generator can provoke them.
EXPECTED_REFUSALS = re.compile(
    r"error: .*(limit|because the entry cannot name|pragma|Pragma|to tell them apart"
    r"|never produces a constant expression.*: (division by zero|.* is outside the range))")

# The second set of macros, and how an output may say that it was not made for them.
OTHER_MACROS = "#define FUZZ_OTHER 1\n#define FUZZ_ASSERTS\n"
GUARD = re.compile(r"error: (static.assert.* failed|.*symflat|.*flatten)", re.IGNORECASE)

# The reducer's deletions can cause these; the generator never does.
INVALID_WARNINGS = re.compile(r"uninitialized|return-type|unsequenced|dangling")


@dataclass(frozen=True)
class Fault:
    kind: str
    mode: str
    details: str

    @property
    def signature(self) -> str:
        """What stays the same while a failing program is reduced."""
        cause = re.search(r"\[-W[^\]]+\]|(error|Assertion)\b.*", self.details)
        return f"{self.kind} " + re.sub(r"'[^']*'|‘[^’]*’|\d+", "_", cause[0] if cause else "")


@dataclass(eq=False)
class Result:
    program: Program
    faults: list[Fault] = field(default_factory=list)
    refused: bool = False
    rewritten: bool = False
    # The runs on which the original was defined, summed over the modes.
    compared: int = 0
    # Whether it was also compared on arguments that overlap.
    overlapped: bool = False
    # Under the other macros, whether it was compared, and whether a guard stopped the build.
    reconfigured: bool = False
    guarded: bool = False


@dataclass(frozen=True)
class Unit:
    """A file of programs, taken apart."""

    path: Path
    prelude: str
    texts: dict[int, str]

    @staticmethod
    def read(path: Path) -> "Unit":
        prelude, *texts = re.split(r"(?m)^(?=extern int program_\d+;)", path.read_text())
        return Unit(path, prelude, {int(t[t.index("_") + 1:t.index(";")]): t for t in texts})

    def part(self, results: Iterable[Result]) -> Path:
        """Writes a file that has only these programs."""
        path = self.path.with_stem(self.path.stem + "-part")
        path.write_text(self.prelude + "".join(self.texts[r.program.seed] for r in results))
        return path

    def reconfigured(self, results: Iterable[Result]) -> Path:
        """Writes a file that has only these programs, under the other macros."""
        path = self.path.with_stem(self.path.stem + "-other")
        return replace(self, path=path, prelude=OTHER_MACROS + self.prelude).part(results)

    def code(self, result: Result) -> str:
        """A program without its layout and comments, unless those join lines."""
        text = self.texts[result.program.seed]
        return text if "\\\n" in text else "".join(re.sub(r"//.*", "", text).split())

    def must_allow_overlap(self, program: Program) -> bool:
        banner = re.search(r"// Flattened by symflat.*(\n *//.*)*", self.texts[program.seed])
        is_excused = program.may_transform_in_place and banner and "overlap" in banner[0]
        return program.has_overlapping_run and not is_excused


def notable(warnings: Warnings, result: Result) -> dict[str, str]:
    return {kind: message for kind, message in warnings[result.program.seed].items()
            if not REVEALING_WARNINGS.search(message)}


def note_warnings(results: Sequence[Result], mode: str, old: Warnings, new: Warnings) -> None:
    for result in results:
        result.faults += [Fault("warning", mode, message)
                          for kind, message in notable(new, result).items()
                          if kind not in old[result.program.seed]]


def note_invalid(results: Sequence[Result], warnings: Warnings) -> None:
    for result in results:
        for message in filter(INVALID_WARNINGS.search, warnings[result.program.seed].values()):
            result.faults = [Fault("invalid", "original", message)]


@contextmanager
def source_file(programs: Sequence[Program]) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="symflat-fuzz-") as folder:
        source = Path(folder, "original" + programs[0].suffix)
        source.write_text(translation_unit(programs))
        yield source


@dataclass(frozen=True)
class Checker:
    tools: Toolchain
    modes: Sequence[str] = MODES
    uses_gcc: bool = True

    def check(self, programs: Sequence[Program]) -> list[Result]:
        """Takes programs of one language. To be cheap, they share each step."""
        results = [Result(program) for program in programs]
        with source_file(programs) as source:
            steps = Steps(self, results, Unit.read(source))
            try:
                steps.run()
                return results
            except StepFailed as failure:
                if len(programs) == 1:
                    if failure.kind == "refused" and EXPECTED_REFUSALS.search(failure.output):
                        results[0].refused = True
                    else:
                        results[0].faults.append(Fault(failure.kind, steps.mode, failure.output))
                    return results
                suspects = failure.suspects()
        return self.check_apart(programs, suspects)

    def check_apart(self, programs: Sequence[Program], suspects: set[int]) -> list[Result]:
        """Finds the programs that made a shared step fail, and checks the others."""
        results = [self.check([p])[0] for p in programs if p.seed in suspects]
        rest = [p for p in programs if p.seed not in suspects]
        is_explained = any(result.refused or result.faults for result in results)
        size = max(1, len(rest) if is_explained else len(rest) // 4)
        for start in range(0, len(rest), size):
            results += self.check(rest[start:start + size])
        return sorted(results, key=lambda result: result.program.seed)

    def well_formed(self, programs: Sequence[Program]) -> list[Program]:
        with source_file(programs) as source:
            bad = self.tools.errors(source)
        return [program for program in programs if program.seed not in bad]


@dataclass
class Steps:
    """The work on one file. The steps that fail most often come first."""

    checker: Checker
    results: Sequence[Result]
    original: Unit
    # The form that the current step works on.
    mode: str = "original"

    def run(self) -> None:
        tools, programs = self.checker.tools, [result.program for result in self.results]
        flat = {}
        for self.mode in self.checker.modes:
            flat[self.mode] = Unit.read(tools.flatten(self.original.path, programs, self.mode))
        first = flat[self.checker.modes[0]]
        for mode, unit in flat.items():
            # The exact form differs only in its signs.
            if self.checker.uses_gcc and (mode != "exact" or unit is first):
                self.check_with_gcc(mode, unit)
        self.mode = "original"
        old = tools.build(self.original.path, "invalid")
        for self.mode, unit in flat.items():
            # A program that comes out the same as in the first mode is built once.
            same = [r for r in self.results if unit is not first and unit.code(r) == first.code(r)]
            self.compare(same, unit, first.path)
            if others := [result for result in self.results if result not in same]:
                path = unit.part(others) if same else unit.path
                note_warnings(others, self.mode, old, tools.build(path, "uncompilable"))
                self.compare(others, unit, path)
        note_invalid(self.results, old)
        if sound := [r for r in self.results if r.program.is_configurable and not r.faults]:
            self.mode = "original"
            original = self.original.reconfigured(sound)
            tools.build(original, "invalid")
            for self.mode, unit in flat.items():
                self.compare_reconfigured(sound, original, unit)

    def compare_reconfigured(self, results: Sequence[Result], original: Path, flat: Unit) -> None:
        """Each output has to agree with its original, or else stop the build and say why."""
        tools = self.checker.tools
        errors = tools.errors(flat.reconfigured(results))
        for result in results:
            if messages := errors.get(result.program.seed):
                result.guarded = True
                if not any(map(GUARD.search, messages)):
                    result.faults.append(Fault("misconfigured", self.mode, messages[0]))
        if not (rest := [result for result in results if result.program.seed not in errors]):
            return
        built = flat.reconfigured(rest)
        tools.build(built, "uncompilable")
        found = tools.compare(original, built, [r.program for r in rest], self.mode, RUNS)
        for result, (verdict, details) in zip(rest, found, strict=True):
            result.reconfigured = True
            if verdict != "same":
                result.faults.append(Fault("misconfigured", self.mode, f"{verdict} {details}"))

    def check_with_gcc(self, mode: str, flat: Unit) -> None:
        """The original is only needed to excuse what GCC says of the flat form."""
        parse = self.checker.tools.parse_with_gcc
        self.mode = "original"
        if len(self.results) == 1:
            parse(self.original.path, "invalid")
        self.mode = mode
        new = parse(flat.path, "uncompilable")
        if warned := [result for result in self.results if notable(new, result)]:
            note_warnings(warned, mode, parse(self.original.part(warned), "invalid"), new)

    def compare(self, results: Sequence[Result], flat: Unit, built: Path) -> None:
        for result, verdict, details in self.verdicts(results, built, False):
            seed = result.program.seed
            result.rewritten |= self.original.texts[seed] != flat.texts[seed]
            if verdict == "same":
                result.compared += int(details)
            else:
                result.faults.append(Fault(verdict, self.mode, details))
        bound = [r for r in results if not r.faults and flat.must_allow_overlap(r.program)]
        for result, verdict, details in self.verdicts(bound, built, True):
            result.overlapped = True
            if verdict != "same":
                kind = verdict if verdict == "invalid" else "overlap"
                result.faults.append(Fault(kind, self.mode, f"{verdict} {details}"))

    def verdicts(self, results: Sequence[Result], built: Path,
                 overlapping: bool) -> list[tuple[Result, str, str]]:
        if not results:
            return []
        found = self.checker.tools.compare(
            self.original.path, built, [result.program for result in results], self.mode,
            OVERLAPPING_RUNS if overlapping else RUNS, overlapping)
        return [(result, *verdict) for result, verdict in zip(results, found, strict=True)]
