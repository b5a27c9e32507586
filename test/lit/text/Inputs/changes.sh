#!/usr/bin/env bash
# Usage: changes.sh FILE STEM [SYMFLAT_FLAGS...]
#
# Flattens FILE in the default way, and prints the lines that go and come, then
# the remarks. The result is compiled without a warning, and must print what the
# original does. So must it with each set of macros on a line "// BUILD: ...",
# and with each on a line "// STOPS: ..." the build must stop at a guard.
set -euo pipefail
file=$1 stem=$2
shift 2
extension=${file##*.}
output=$stem.flat.$extension
compiler=(g++ -std=c++20)
[[ $extension != c ]] || compiler=(gcc -std=c11 -pedantic)

# Away from any .clang-format.
copy=$(mktemp -d)
trap 'rm -r "$copy"' EXIT
cp "$file" "$copy"
symflat "$copy/${file##*/}" -o "$output" "$@" 2>"$stem.log" || {
  cat "$stem.log" >&2
  exit 1
}
{
  echo
  sed -n 's|^// BUILD: ||p' "$file"
} | while read -ra macros; do
  "${compiler[@]}" "${macros[@]}" -w "$file" -lm -o "$stem.original"
  "${compiler[@]}" "${macros[@]}" -Wall -Wextra -Wno-attributes -Wno-unknown-pragmas \
    -Wno-unused-function -Werror "$output" -lm -o "$stem.flat"
  "$stem.original" >"$stem.expected"
  [[ -s $stem.expected ]]
  "$stem.flat" | diff "$stem.expected" - >&2
done
sed -n 's|^// STOPS: ||p' "$file" | while read -ra macros; do
  "${compiler[@]}" "${macros[@]}" -w -fsyntax-only "$file"
  { "${compiler[@]}" "${macros[@]}" -w -fsyntax-only "$output" 2>&1 || true; } |
    grep -q 'error.*flattened for builds where'
done
{ diff -U0 "$file" "$output" || true; } | tail -n +3 | grep -v '^@@'
cat "$stem.log"
