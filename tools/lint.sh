#!/usr/bin/env bash
# Usage: tools/lint.sh [--fix] [PATH...]
# Runs the linters on the whole checkout, or on the files in PATHs.
# --fix lets clang-format rewrite the files.
set -euo pipefail
# shellcheck source=tools/dev/support/build.sh
source "$(dirname "$0")/dev/support/build.sh"

format_flags=(--dry-run -Werror)
paths=()
for argument; do
  if [[ $argument == --fix ]]; then
    format_flags=(-i)
  elif [[ -e $argument ]]; then
    paths+=("$(realpath "$argument")")
  else
    die "no such file or folder: $argument"
  fi
done

install_packages "${lint_packages[@]}"
cd "$root"

# The inputs of lit tests are odd on purpose, and are left alone.
sources=() scripts=() python=() typed_python=() pages=()
while IFS= read -rd '' file; do
  [[ -f $file ]] || continue
  case $file in
    *.sh | *.bash | .ci/run) scripts+=("$file") ;;
    test/*.py) python+=("$file") ;;
    *.py) python+=("$file") typed_python+=("$file") ;;
    test/lit/*) ;;
    *.js | *.d.ts)
      project=${file%/*}/tsconfig.json
      [[ " ${pages[*]} " == *" $project "* ]] || pages+=("$project")
      ;;
    *.c | *.cpp | *.h) sources+=("$file") ;;
  esac
done < <(git ls-files -z --cached --others --exclude-standard -- "${paths[@]}")
wait $!

failed=()

# Usage: check NAME COMMAND...
check() {
  say "$1"
  "${@:2}" || failed+=("$1")
}

if ((${#scripts[@]})); then
  check shellcheck shellcheck --external-sources "${scripts[@]}"
fi
if ((${#python[@]})); then
  check flake8 flake8 "${python[@]}"
fi
if ((${#typed_python[@]})); then
  check mypy mypy --strict --cache-dir="$build/mypy" "${typed_python[@]}"
fi
for project in "${pages[@]}"; do
  check tsc tsc --project "$project"
done
if ((${#sources[@]})); then
  check clang-format clang-format-19 "${format_flags[@]}" "${sources[@]}"
  [[ -f $build/compile_commands.json ]] ||
    die "clang-tidy needs a build in $build; run tools/test.sh first"
  check clang-tidy python3 tools/dev/support/tidy.py --build="$build" --jobs="$cores" "${sources[@]}"
fi

if ((${#failed[@]})); then
  say "Lint failed: ${failed[*]}"
  exit 1
fi
say "Lint passed"
