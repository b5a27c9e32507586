#!/usr/bin/env bash
# Usage: line-table.sh OBJECT
# Prints each FILE:LINE that a debugger can stop at, in the order of the code.
set -euo pipefail
llvm-objdump --disassemble --line-numbers "$1" | sed -nE 's|^; .*/([^/]+:[0-9]+)$|\1|p' | uniq
