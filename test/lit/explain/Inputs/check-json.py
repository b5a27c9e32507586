"""Usage: check-json.py FLATTENED_FILE < JSON

Checks that a whole derivation is consistent, and is that of FLATTENED_FILE.
"""

import json
import re
import sys

derivation = json.loads(sys.stdin.buffer.read())
steps, statements, calls, transformations, files, output = (
    derivation[key] for key in "steps statements calls transformations files output".split()
)
with open(sys.argv[1], encoding="utf-8") as flattened:
    assert output == flattened.read().splitlines()
assert [step["number"] for step in steps] == list(range(1, len(steps) + 1))
assert sum(entry["stepCount"] for entry in derivation["entries"]) == len(steps)

for item in steps + statements + calls:
    origin = item["from"]
    assert 1 <= origin["line"] <= len(files[origin["file"]]["lines"]), item
    assert origin["call"] in [None, *range(len(calls))], item
    assert item.get("pending") in [None, *range(len(transformations))], item

for index, call in enumerate(calls):
    assert steps[call["step"] - 1]["inlines"] == index, call

for step in steps:
    assert step["before"] != step["after"], step
    assert step["pending"] is not None or "<P>" not in step["before"] + step["after"], step
    if step["from"]["call"] is not None:
        assert calls[step["from"]["call"]]["step"] < step["number"], step

done = 0
for statement in statements:
    assert done <= statement["line"] <= statement["lastLine"] <= len(output), statement
    done = statement["lastLine"]
    code = re.sub(r"\s*(//.*|/\*.*\*/)$", "", output[done - 1])
    assert code.endswith(tuple(";{}):,")) or code.endswith("do"), (statement, code)
    for number in statement["steps"]:
        assert statement["line"] in steps[number - 1]["lines"], statement

for merge in derivation["merges"]:
    assert merge["pending"] in [None, *range(len(transformations))], merge
    assert len({steps[number - 1]["pending"] for number in merge["steps"]}) == 1, merge

for comment in derivation["comments"]:
    assert output[comment["line"] - 1].lstrip()[:2] in ("//", "/*"), comment

for stretch in derivation["unchanged"]:
    own = output[stretch["line"] - 1:stretch["lastLine"]]
    source = files[stretch["from"]["file"]]["lines"][stretch["from"]["line"] - 1:]
    assert own and all(b.strip().startswith(a.strip()) for a, b in zip(own, source)), stretch

print(f"consistent: {len(steps)} steps, {len(statements)} statements")
