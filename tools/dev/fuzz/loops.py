#!/usr/bin/env python3
"""Checks the verdicts of `symflat verify` on mutants of code with loops and pointers.

The subjects are the tests in test/lit/verify/loops. No inputs are run before the proof, so that
it meets every mutant. Each is also built by a real compiler, and run on the file's own trials.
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
from typing import Iterator

from mutation import KINDS, Change

ROOT = Path(__file__).resolve().parents[3]
SUBJECTS = ROOT / "test/lit/verify/loops"
BODY = re.compile(r"(?ms)^[^\n/]*\bg\([^\n]*\{\n(.*?)^\}\n")
OUTCOMES = ("proved", "different", "unconfirmed", "tested", "missed", "false proof", "error")
CHECKS = "signed-integer-overflow,array-bounds,null,float-cast-overflow"

# Exits with 0 if the two versions agree in all trials, and with 2 if the original fails.
ORACLE = r"""
#include <cmath>
#include <csignal>
#include <random>
#include <sys/time.h>
#include <unistd.h>
#include <vector>
static std::mt19937 source;
static std::vector<double> seen[2];
static int side;
int draw(int low, int high) { return low + source() % (high - low + 1); }
double number() { return draw(0, 99) ? draw(-4, 4) + (draw(0, 3) ? 0 : 0.3) : NAN; }
void see(double value) {
  if (seen[side].size() > 100000) _exit(2 - side);
  seen[side].push_back(std::isnan(value) ? 1e300 : value);
}
void plot(int x, int y) { see(x), see(y); }
void run(int side);
int main() {
  static char stack[1 << 16];
  stack_t spare = {stack, 0, sizeof stack};
  sigaltstack(&spare, nullptr);
  struct sigaction action = {};
  action.sa_handler = [](int) { _exit(2 - side); };
  action.sa_flags = SA_ONSTACK;
  for (int signal : {SIGSEGV, SIGBUS, SIGILL, SIGTRAP, SIGFPE, SIGVTALRM})
    sigaction(signal, &action, nullptr);
  for (int trial = 0; trial < 3000; ++trial) {
    for (side = 0; side < 2; ++side) {
      itimerval limit = {{}, {0, 200000}};
      setitimer(ITIMER_VIRTUAL, &limit, nullptr);
      source.seed(trial), seen[side].clear(), run(side);
    }
    if (seen[0] != seen[1]) return 1;
  }
}
"""


def in_one_round(line: str) -> Iterator[Change]:
    """Leaves a statement out only when some variable has one value, which few rounds reach."""
    statement = r"(?!return|int |double |float )[\w*][^;]*= [^;]*;|plot.*"
    if found := re.fullmatch(rf"( +)({statement})", line):
        for name in ("i", "m", "c", "r", "x", "y", "first"):
            yield 0, len(line), f"{found[1]}{{ if ({name} != 23) {found[2]} }}"


def other_subscript(line: str) -> Iterator[Change]:
    for found in re.finditer(r"\[([^][]+)\](?!;|,)", line):
        new = {"0": ["1"], "1": ["0"]}.get(found[1], [f"{found[1]} + 1", f"{found[1]} - 1"])
        yield from ((*found.span(1), each) for each in new)


def mutants_of(text: str) -> list[str]:
    """Each change of one line in the body of g, in a fixed random order of kinds."""
    body = BODY.search(text)
    assert body
    by_kind: list[list[str]] = []
    for kind in (*KINDS, in_one_round, other_subscript):
        by_kind.append([])
        for line in re.compile(r"(?m)^ +[^/ ].*").finditer(text, *body.span(1)):
            by_kind[-1] += [text[:line.start() + begin] + new + text[line.start() + end:]
                            for begin, end, new in kind(line[0])]
        random.Random(1).shuffle(by_kind[-1])
    ranked = sorted((rank, mutant) for each in by_kind for rank, mutant in enumerate(each))
    return [mutant for _, mutant in ranked]


@dataclass(frozen=True)
class Judge:
    symflat: Path
    compiler: str
    folder: Path

    def compile(self, *arguments: str | Path) -> bool:
        return subprocess.run([self.compiler, "-std=c++20", "-ffp-contract=off", "-w", *arguments],
                              cwd=self.folder, capture_output=True, check=False).returncode == 0

    def prepare(self) -> None:
        (self.folder / "oracle.cpp").write_text(ORACLE)
        if not self.compile("-O1", "-c", "oracle.cpp"):
            sys.exit(f"loops.py: error: {self.compiler} cannot build the oracle")

    def with_both_versions(self, subject: Path) -> str:
        text = subject.read_text()
        if not BODY.search(text):
            flat = subprocess.check_output(
                [self.symflat, subject, "--entry=f", "--name=g", "--inline=all", "--quiet", "--"],
                text=True)
            text += next(BODY.finditer(flat))[0]
        return text + "void run(int side) { trial(side ? g : f); }\n"

    def judge(self, mutant: str) -> str | None:
        """The outcome, or None if the mutant does not compile."""
        source = self.folder / "mutant.cpp"
        source.write_text(mutant)
        if not self.compile(source, f"-I{SUBJECTS}", f"-fsanitize={CHECKS}", "-fsanitize-trap=all",
                            "-ftrivial-auto-var-init=pattern", "oracle.o", "-o", "oracle"):
            return None
        differs = subprocess.run([self.folder / "oracle"], check=False).returncode != 0
        done = subprocess.run(
            [self.symflat, "verify", source, source, "--entry=f", "--name=g", "--runs=0",
             "--time-limit=10", "--loop-bound=2", "--format=json", "--", f"-I{SUBJECTS}"],
            capture_output=True, text=True, check=False)
        if not done.stdout:
            return "error"
        verdict: str = json.loads(done.stdout)["verdict"]
        return {("proved", True): "false proof", ("tested", True): "missed",
                ("different", False): "unconfirmed"}.get((verdict, differs), verdict)


def changed_line(text: str, mutant: str) -> str:
    return next((f"{old.strip()}  ->  {new.strip()}"
                 for old, new in zip(text.split("\n"), mutant.split("\n")) if old != new), "")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("subjects", nargs="*", help="names such as polygon; all by default")
    parser.add_argument("--count", type=int, default=60, help="mutants for each subject")
    parser.add_argument("--symflat", type=Path, default=ROOT / "build/bin/symflat")
    parser.add_argument("--compiler", default="clang++-19")
    options = parser.parse_args()
    total: Counter[str] = Counter()
    with tempfile.TemporaryDirectory(prefix="symflat-loops-") as folder:
        judge = Judge(options.symflat.resolve(), options.compiler, Path(folder))
        judge.prepare()
        for name in options.subjects or sorted(path.stem for path in SUBJECTS.glob("*.cpp")):
            text = judge.with_both_versions(SUBJECTS / f"{name}.cpp")
            goal = total.total() + options.count
            for mutant in mutants_of(text):
                if total.total() < goal and (outcome := judge.judge(mutant)):
                    total[outcome] += 1
                    if outcome != "different":
                        print(f"{name}: {outcome}: {changed_line(text, mutant)}", flush=True)
            counts = ", ".join(f"{total[outcome]} {outcome}" for outcome in OUTCOMES)
            print(f"{total.total()} mutants: {counts}", flush=True)
    return 1 if total["false proof"] else 0


if __name__ == "__main__":
    sys.exit(main())
