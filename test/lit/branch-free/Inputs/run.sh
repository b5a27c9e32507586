#!/usr/bin/env bash
# Usage: run.sh FILE STEM [SYMFLAT_FLAGS...]
#
# Removes the branches of FILE's entries, with and without --exact, and prints
# the default result. Both arms of each result must compile without a warning,
# and make FILE's main function print what it did: once under the sanitizers,
# and once optimised. Where there is SSE2, no function whose name starts with
# "free_" may have a conditional jump.
set -euo pipefail
file=$1 stem=$2
shift 2
extension=${file##*.}
if [[ $extension == c ]]; then
  gcc=(gcc -std=c99 -pedantic) clang=(clang -std=c17)
else
  gcc=(g++ -std=c++17 -pedantic -Wold-style-cast) clang=(clang++ -std=c++17)
fi
flags=(-ffp-contract=off -Wall -Wextra -Wshadow -Wno-attributes -Werror)
checks=('-fsanitize=address,undefined' -fno-sanitize-recover=all)

agrees() {
  "$@" "${flags[@]}" -lm -o "$stem.exe"
  "$stem.exe" | diff "$stem.$mode.expected" - >&2
}

has_no_jumps() {
  [[ $(uname -m) == x86_64 ]] || return 0
  llvm-objdump --disassemble --demangle --no-show-raw-insn "$stem.exe" |
    awk '/^[0-9a-f]+ </ { inside = /[< :]free_/ && !/@plt/; name = $0; seen += inside }
         inside && $2 ~ /^j/ && $2 != "jmp" { print name, $0; bad = 1 }
         END { exit bad || !seen }' >&2
}

for mode in exact default; do
  options=() exact=0
  [[ $mode == default ]] || options=(--exact) exact=1
  output=$stem.$mode.$extension plain=$stem.plain.$extension
  "${clang[@]}" -w -ffp-contract=off -DEXACT="$exact" "$file" -lm -o "$stem.exe"
  "$stem.exe" >"$stem.$mode.expected"
  [[ -s $stem.$mode.expected ]]
  symflat "$file" --branch-free --quiet -o "$output" "${options[@]}" "$@" -- -DEXACT="$exact"
  sed 's/defined(__SSE2__)/0/' "$output" >"$plain"
  for source in "$plain" "$output"; do
    agrees "${clang[@]}" "${checks[@]}" -DEXACT="$exact" "$source"
    agrees "${gcc[@]}" -O2 -DEXACT="$exact" "$source"
  done
  has_no_jumps
done
agrees "${clang[@]}" -O2 -DEXACT="$exact" "$output"
has_no_jumps
grep -vE '^ *(//|/\*) *(RUN|[A-Z-]*CHECK[A-Z-]*):' "$output"
