#!/usr/bin/env bash
# Usage: flatten.sh FILE STEM [SYMFLAT_FLAGS...]
#
# Flattens FILE with and without --exact, and prints the default result, then the
# remarks. Both inline every call, unless the flags say --inline=needed; a third
# run, "other", inlines in the other way, unless they say --inline=all.
# Each result is compiled without a warning, and run against the original: by
# its main function if it has one, and otherwise by symflat verify.
set -euo pipefail
file=$1 stem=$2
shift 2
extension=${file##*.}
if [[ $extension == c ]]; then
  compilers=("gcc -std=c99 -pedantic" "clang -std=c17")
else
  compilers=("g++ -std=c++20" "clang++ -std=c++20")
fi
flags=(-ffp-contract=off -iquote "$(dirname "$file")")
verify=(--verify)

if grep -q '^int main' "$file"; then
  verify=()
  ${compilers[1]} "${flags[@]}" -w "$file" -lm -o "$stem.original"
  "$stem.original" >"$stem.expected"
  [[ -s $stem.expected ]]
fi
inlining=all other=needed
if [[ " $* " == *" --inline=needed "* ]]; then
  inlining=needed other=all
fi
modes=(other exact default)
[[ " $* " != *" --inline=all "* ]] || modes=(exact default)
for mode in "${modes[@]}"; do
  output=$stem.$mode.$extension
  # Some negations remain in the exact mode.
  options=("${@/#--require-flat/--require-flat=false}")
  case $mode in
  other) options+=("--inline=$other") ;;
  exact) options+=("--inline=$inlining" --exact) ;;
  default) options=("$@" "--inline=$inlining") ;;
  esac
  if ! symflat "$file" "${verify[@]}" -o "$output" "${options[@]}" 2>"$stem.log"; then
    cat "$stem.log" >&2
    exit 1
  fi
  if ((${#verify[@]} == 0)); then
    ${compilers[1]} "${flags[@]}" -w "$output" -lm -o "$stem.$mode"
    "$stem.$mode" | diff "$stem.expected" - >&2
  fi
done
for compiler in "${compilers[@]}"; do
  $compiler "${flags[@]}" -Wall -Wextra -Wshadow -Wno-attributes -Wno-comment -Werror \
    -fsyntax-only "$output"
done
# Without the test's own directives, which would match themselves.
grep -vE '^ *(//|/\*) *(RUN|[A-Z-]*CHECK[A-Z-]*|REMARK[A-Z-]*):' "$output"
cat "$stem.log"
