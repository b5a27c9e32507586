"""Checks that every link within the given Markdown pages leads somewhere."""

import re
import sys
from pathlib import Path

broken, links = [], 0
for page in map(Path, sys.argv[1:]):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!\w+://)([^)#]*)#?([^)]*)\)", prose):
        links += 1
        target = page.parent / path if path else page
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) \
            if anchor and target.is_file() else []
        anchors = [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
        if not target.exists() or (anchor and anchor not in anchors):
            broken.append(f"{page}: {path}#{anchor}")
if broken or not links:
    sys.exit("Broken links:\n" + "\n".join(broken))
