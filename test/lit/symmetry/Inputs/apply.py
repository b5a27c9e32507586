"""Prints the file argv[2] with the fixes of the SARIF log argv[1]."""

import json
import sys
from pathlib import Path

log = json.loads(Path(sys.argv[1]).read_text())
assert log["version"] == "2.1.0"
lines = Path(sys.argv[2]).read_text("utf-8").split("\n")
for result in log["runs"][0]["results"]:
    assert result["ruleId"] == "symmetry" and result["relatedLocations"]
    change = result["fixes"][0]["artifactChanges"][0]["replacements"][0]
    region = change["deletedRegion"]
    old = lines[region["startLine"] - 1]
    new = change["insertedContent"]["text"]
    lines[region["startLine"] - 1] = (
        old[: region["startColumn"] - 1] + new + old[region["endColumn"] - 1:]
    )
print("\n".join(lines), end="")
