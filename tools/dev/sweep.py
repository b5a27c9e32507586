#!/usr/bin/env python3
"""Takes every function of some files as the entry, one at a time.

Each must give output that compiles, or a located refusal. Exits with 1 if any
does neither. Compiler flags follow "--".
"""

import argparse
import collections
import concurrent.futures
import os
import re
import subprocess
import sys
from dataclasses import dataclass

SECONDS = 120


@dataclass
class Sweep:
    symflat: str
    compiler: str
    flags: list[str]

    def flatten(self, path: str, entry: str) -> subprocess.CompletedProcess[bytes]:
        command = [self.symflat, path, f"--entry={entry}", "--", *self.flags]
        return subprocess.run(command, capture_output=True, timeout=SECONDS, check=False)

    def functions(self, path: str) -> list[str]:
        """The candidates that symflat lists for an entry that does not exist."""
        listing = self.flatten(path, "?").stderr.decode(errors="replace")
        if "unknown entry" not in listing:
            sys.exit(listing)
        return sorted(set(re.findall(r"note: candidate: (.*)", listing)))

    def judge(self, path: str, entry: str) -> tuple[str, str]:
        """The outcome for one entry, and the message that goes with it."""
        try:
            run = self.flatten(path, entry)
        except subprocess.TimeoutExpired:
            return "FAILED", "time-out"
        messages = run.stderr.decode(errors="replace")
        refusal = re.search(r":\d+:\d+: error: (.*)|(is ambiguous)", messages)
        if run.returncode == 2 and refusal:
            return "refused", refusal.group(1) or refusal.group(2)
        if run.returncode != 0:
            return "FAILED", f"exit status {run.returncode}: {messages[:200]}"
        if "left as it is" in messages:
            return "unchanged", ""
        command = [self.compiler, "-fsyntax-only", "-w", "-xc++", *self.flags]
        command += ["-iquote", os.path.dirname(os.path.abspath(path)), "-"]
        check = subprocess.run(command, input=run.stdout, capture_output=True, check=False)
        if check.returncode != 0:
            return "FAILED", check.stderr.decode(errors="replace")[:400]
        return "rewritten", ""


def main() -> int:
    arguments = sys.argv[1:]
    split = arguments.index("--") if "--" in arguments else len(arguments)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--symflat", default="build/bin/symflat")
    parser.add_argument("--compiler", default="g++", help="what checks the output")
    parser.add_argument("--verbose", action="store_true", help="print each refusal")
    options = parser.parse_args(arguments[:split])
    sweep = Sweep(options.symflat, options.compiler, arguments[split + 1:])

    failed = False
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        for path in options.files:
            entries = sweep.functions(path)
            counts: collections.Counter[str] = collections.Counter()
            results = pool.map(sweep.judge, [path] * len(entries), entries)
            for entry, (outcome, message) in zip(entries, results):
                counts[outcome] += 1
                if outcome == "FAILED" or (options.verbose and outcome == "refused"):
                    print(f"{outcome}: {entry}: {message}", flush=True)
            failed |= counts["FAILED"] > 0
            tally = ", ".join(f"{count} {outcome}" for outcome, count in sorted(counts.items()))
            print(f"{path}: {len(entries)} functions: {tally}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
