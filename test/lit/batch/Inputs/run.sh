#!/usr/bin/env bash
# Usage: run.sh COMPILER FILE STEM [SYMFLAT_FLAGS...]
#
# Batches FILE into STEM.cpp and STEM.h, and prints the summary. COMPILER, which
# may come with flags, then has to compile the kernels without a warning. Last
# it runs the main function that FILE has if HARNESS is defined: see compare.h.
set -euo pipefail
read -ra compiler <<<"$1"
file=$2 stem=$3
shift 3
exact=0
[[ " $* " != *" --exact "* ]] || exact=1

symflat batch "$file" -o "$stem.cpp" --header="$stem.h" "$@" -- 2>&1
"${compiler[@]}" -std=c++17 -Wall -Wextra -Wshadow -Werror -c "$stem.cpp" -o "$stem.o"
"${compiler[@]}" -std=c++17 -O0 -ffp-contract=off -w -DHARNESS -DEXACT=$exact \
  -include "$stem.h" -include "$(dirname "$0")/compare.h" \
  "$file" "$stem.o" -lhwy -o "$stem.exe"
"$stem.exe"
