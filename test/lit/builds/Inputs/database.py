"""Usage: database.py FILE COMMAND [FILE COMMAND]...

Writes compile_commands.json into the current folder.
"""

import json
import os
import sys

entries = [
    {"directory": os.getcwd(), "file": file, "command": command}
    for file, command in zip(sys.argv[1::2], sys.argv[2::2])
]
with open("compile_commands.json", "w") as database:
    json.dump(entries, database)
