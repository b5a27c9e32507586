#!/usr/bin/env python3
"""Measures how well `symflat verify` tells mutants of the flattened NLN from the original.

No verdict is taken on trust. Each mutant is also built with a real compiler: a
counterexample must show a difference there, and any other mutant is swept for one.
Exits with 1 if a verdict is wrong, or if under 99% of the mutants that differ are caught.
"""

import argparse
import json
import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[2]
ORIGINAL = ROOT / "examples/nln/nln.cpp"
PARAMETERS = ["xleft", "ytop", "xright", "ybottom", "x1", "y1", "x2", "y2"]
COMPARISONS = ["<", "<=", ">", ">="]
OPERATORS = ["+", "-", "*", "/"]
TOKEN = re.compile(r"//.*|\w+|[<>]=?|\S")

# Exits with 1 if clip and mutant differ on the given input, or else on any of a sweep.
ORACLE = r"""
#include <cmath>
#include <cstdlib>
#include <random>
using Clipper = bool(double, double, double, double, double &, double &, double &, double &);
Clipper clip, mutant;
static bool differ(const double *v) {
  double a[] = {v[4], v[5], v[6], v[7]}, b[] = {v[4], v[5], v[6], v[7]};
  bool same = clip(v[0], v[1], v[2], v[3], a[0], a[1], a[2], a[3]) ==
              mutant(v[0], v[1], v[2], v[3], b[0], b[1], b[2], b[3]);
  for (int i = 0; i < 4; ++i)
    same &= a[i] == b[i] || (std::isnan(a[i]) && std::isnan(b[i]));
  return !same;
}
int main(int count, char **words) {
  double v[8];
  for (int i = 1; i < count; ++i)
    v[i - 1] = std::strtod(words[i], nullptr);
  if (count > 1)
    return differ(v);
  const double special[] = {0, 5e-324, 1e-200, 1e200, 1.7e308, INFINITY, NAN};
  std::mt19937_64 random;
  for (int run = 0; run < 10'000'000; ++run) {
    for (double &x : v) {
      const auto bits = random();
      x = (int(bits % 13) - 6) * (run % 2 ? 1 : 0.1);
      if (run % 3 == 0 && (bits >> 20) % 4 == 0)
        x = std::copysign(special[(bits >> 30) % 7], x);
    }
    if (differ(v))
      return 1;
  }
}
"""


@dataclass(frozen=True)
class Mutant:
    kind: str
    start: int
    old: str
    new: str

    def apply(self, text: str) -> str:
        return text[:self.start] + self.new + text[self.start + len(self.old):]

    def describe(self, text: str) -> str:
        line = text.count("\n", 0, self.start)
        before, after = (t.splitlines()[line].strip() for t in (text, self.apply(text)))
        return f"line {line + 1}: {before}  ->  {after}"


def mutants_of(text: str) -> Iterator[Mutant]:
    """Yields every change of one token in the body, which is the end of the text."""
    tokens = list(TOKEN.finditer(text, text.index("{", text.index("bool mutant("))))
    local_names = set(re.findall(r"double (\w+) =", text))
    for before, token, after in zip(tokens, tokens[1:], tokens[2:]):
        old = token.group()
        choices: dict[str, list[str]] = {}
        if old in COMPARISONS:
            choices["comparison"] = COMPARISONS
        elif old in OPERATORS and re.match(r"[\w)]", before.group()):
            choices["operator"] = OPERATORS
        elif old in ("true", "false"):
            choices["operand"] = ["true", "false"]
        elif (old in PARAMETERS or old in local_names) and before.group() != "double":
            choices["operand"] = PARAMETERS[4:] if after.group() == "=" else PARAMETERS
            if after.group() != "=":
                choices["sign"] = [f"(-{old})"]
        for kind, replacements in choices.items():
            yield from (Mutant(kind, token.start(), old, new) for new in replacements if new != old)


def sample(mutants: list[Mutant], count: int, seed: int) -> list[Mutant]:
    """Takes the same number of each kind, as far as there are so many."""
    random.Random(seed).shuffle(mutants)
    seen: Counter[str] = Counter()
    ranked = []
    for mutant in mutants:
        seen[mutant.kind] += 1
        ranked.append((seen[mutant.kind], mutant))
    return [mutant for _, mutant in sorted(ranked, key=lambda pair: pair[0])[:count]]


@dataclass(frozen=True)
class Judge:
    symflat: str
    compiler: str
    folder: Path
    text: str
    flags: list[str]

    def compile(self, *arguments: str | Path) -> None:
        subprocess.run([self.compiler, "-ffp-contract=off", "-w", *arguments],
                       cwd=self.folder, check=True)

    def prepare(self) -> None:
        (self.folder / "oracle.cpp").write_text(ORACLE)
        self.compile("-O2", "-c", "oracle.cpp", ORIGINAL)

    def judge(self, mutant: Mutant) -> tuple[str, bool]:
        """Returns the verdict, and whether the compiled mutant shows a difference."""
        with tempfile.TemporaryDirectory(dir=self.folder) as own:
            source, program = Path(own, "mutant.cpp"), Path(own, "oracle")
            source.write_text(mutant.apply(self.text))
            verify = subprocess.run(
                [self.symflat, "verify", ORIGINAL, source, "--entry=clip", "--name=mutant",
                 "--format=json", *self.flags, "--"],
                stdout=subprocess.PIPE, text=True, check=False)
            if verify.returncode not in (0, 1):
                sys.exit(f"symflat verify failed on {mutant.describe(self.text)}")
            report = json.loads(verify.stdout)["functions"][0]
            values = []
            if report["counterexample"]:
                given = {i["name"]: i["value"] for i in report["counterexample"]["inputs"]}
                values = [given.get(name, "0") for name in PARAMETERS]
            self.compile(source, "oracle.o", "nln.o", "-o", program)
            oracle = subprocess.run([program, *values], check=False)
            return report["verdict"], oracle.returncode == 1


def summarize(text: str, results: dict[Mutant, tuple[str, bool]]) -> bool:
    """Prints the survivors and a table. Returns whether verify did well enough."""
    for mutant, (verdict, differs) in sorted(results.items(), key=lambda r: r[0].start):
        if (verdict, differs) != ("different", True):
            found = "differs" if differs else "agrees"
            print(f"{verdict}; compiled, it {found}; {mutant.describe(text)}")

    verdicts = ["different", "tested", "proved"]
    print(f"{'kind':12}" + "".join(f"{verdict:>10}" for verdict in verdicts))
    for kind in [*sorted({mutant.kind for mutant in results}), "all"]:
        row = Counter(v for mutant, (v, _) in results.items() if kind in (mutant.kind, "all"))
        print(f"{kind:12}" + "".join(f"{row[verdict]:10}" for verdict in verdicts))

    tally = Counter(results.values())
    caught, missed = tally["different", True], tally["tested", True]
    wrong = tally["proved", True] + tally["different", False]
    print(f"{len(results)} mutants: {caught} caught, {missed} missed, {wrong} wrong verdicts")
    return wrong == 0 and caught >= 0.99 * (caught + missed)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--symflat", default=str(ROOT / "build/bin/symflat"))
    parser.add_argument("--compiler", default="c++")
    parser.add_argument("--count", type=int, default=1000, help="how many mutants to try")
    parser.add_argument("--proof-first", action="store_true",
                        help="run no inputs before the proof, so that it meets every mutant")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()

    text = subprocess.check_output(
        [options.symflat, ORIGINAL, "--entry=clip", "--name=mutant", "--quiet", "--"], text=True)
    mutants = sample(list(mutants_of(text)), options.count, options.seed)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(options.jobs) as pool:
        judge = Judge(options.symflat, options.compiler, Path(folder), text,
                      ["--runs=0"] if options.proof_first else [])
        judge.prepare()
        results = dict(zip(mutants, pool.map(judge.judge, mutants)))
    return 0 if summarize(text, results) else 1


if __name__ == "__main__":
    sys.exit(main())
