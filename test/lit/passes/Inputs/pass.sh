#!/usr/bin/env bash
# Usage: pass.sh FILE STEM PASSES
#
# Runs only PASSES on the function f of FILE. Prints the IR after the last of
# them and the messages, and fails unless the result behaves as the original.
set -euo pipefail
symflat "$1" --entry=f --passes="$3" --print-after="${3##*,}" --verify-each -o "$2.cpp" 2>&1
symflat verify "$1" "$2.cpp" --entry=f >&2
