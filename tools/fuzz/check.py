"""Decides whether symflat treats programs as its contract says."""

import re
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Sequence

from generator import Program, translation_unit
from toolchain import StepFailed, Toolchain, Warnings

MODES = ("default", "exact")
RUNS = 200

# Inlining can bring to light what a random program says, such as a comparison
# of a variable with itself, or a value that only dead code reads. These warnings
# are about the original's meaning.
REVEALING_WARNINGS = re.compile(
    r"tautological|type-limits|bool-compare|unused-but-set|div-by-zero|array-bounds")

# The refusals that the manual lists, as far as the generator can provoke them.
EXPECTED_REFUSALS = re.compile(r"error: .*(limit|because the entry cannot name)")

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


@dataclass
class Result:
    program: Program
    faults: list[Fault] = field(default_factory=list)
    refused: bool = False
    rewritten: bool = False
    # The runs on which the original was defined, summed over the modes.
    compared: int = 0


def text_of(program: Program, unit: str) -> str:
    start = f"extern int program_{program.seed};"
    return unit.partition(start)[2].partition("extern int program_")[0]


def note_warnings(results: Sequence[Result], mode: str, old: Warnings, new: Warnings) -> None:
    for result in results:
        seed = result.program.seed
        result.faults += [Fault("warning", mode, message)
                          for kind, message in new[seed].items()
                          if kind not in old[seed] and not REVEALING_WARNINGS.search(message)]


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
        mode = "original"
        try:
            with source_file(programs) as source:
                flat = {}
                for mode in self.modes:
                    flat[mode] = self.tools.flatten(source, programs, mode)
                mode = "original"
                old = (self.tools.build(source, "invalid"),
                       self.tools.parse_with_gcc(source, "invalid") if self.uses_gcc else {})
                for mode in self.modes:
                    self.check_form(results, source, flat[mode], mode, old)
                note_invalid(results, old[0])
        except StepFailed as failure:
            if len(programs) > 1:
                size = max(1, len(programs) // 4)
                return [result for start in range(0, len(programs), size)
                        for result in self.check(programs[start:start + size])]
            if failure.kind == "refused" and EXPECTED_REFUSALS.search(failure.output):
                results[0].refused = True
            else:
                results[0].faults.append(Fault(failure.kind, mode, failure.output))
        return results

    def well_formed(self, programs: Sequence[Program]) -> list[Program]:
        with source_file(programs) as source:
            bad = self.tools.ill_formed(source)
        return [program for program in programs if program.seed not in bad]

    def check_form(self, results: Sequence[Result], source: Path, flat: Path, mode: str,
                   old: tuple[Warnings, Warnings]) -> None:
        programs = [result.program for result in results]
        warnings = self.tools.build(flat, "uncompilable")
        verdicts = self.tools.compare(source, flat, programs, mode, RUNS)
        before, after = source.read_text(), flat.read_text()
        for result, (verdict, details) in zip(results, verdicts, strict=True):
            result.rewritten |= text_of(result.program, before) != text_of(result.program, after)
            if verdict == "same":
                result.compared += int(details)
            else:
                result.faults.append(Fault(verdict, mode, details))
        note_warnings(results, mode, old[0], warnings)
        # The two modes differ only in their signs.
        if self.uses_gcc and mode == self.modes[0]:
            note_warnings(results, mode, old[1], self.tools.parse_with_gcc(flat, "uncompilable"))
