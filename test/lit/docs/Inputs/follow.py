"""Follows a page of the manual in the current folder, as its reader would.

A cpp or cmake block under a line that ends with "`NAME`:" is saved as NAME. In
a console block, each "$ " line is run, and what it prints must be the lines
below it, where "..." stands for any text.
"""

import re
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r"(?:`([\w.]+)`:\n\n)?```(\w+)\n(.*?)```", re.DOTALL)


def run(command, expected):
    result = subprocess.run(["bash", "-c", command], stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True, check=False)
    pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", expected)))
    if result.returncode != 0 or not re.fullmatch(pattern, result.stdout, re.DOTALL):
        sys.exit(f"$ {command}\nexited with {result.returncode} and printed:\n"
                 f"{result.stdout}\nThe page says:\n{expected}")


commands = 0
for name, language, text in BLOCK.findall(Path(sys.argv[1]).read_text()):
    if language == "console":
        for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
            run(*step.split("\n", 1))
            commands += 1
    elif name:
        Path(name).write_text(text)
print(commands, "commands ran")
