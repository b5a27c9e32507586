"""Usage: programs.py FIRST COUNT

Prints a file of random programs, with a main function for run.sh.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[4] / "tools/dev/fuzz"))
from generator import generate  # noqa: E402

first, count = map(int, sys.argv[1:])
programs = [generate(seed, "arithmetic") for seed in range(first, first + count)]
for program in programs:
    print(program.code)
    print(f"// ENTRY {program.entry}")
print("#ifdef HARNESS\nint main() {")
for program in programs:
    print(f"  COMPARE({program.entry});")
print("}\n#endif")
