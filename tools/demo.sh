#!/usr/bin/env bash
# Installs what is missing, builds symflat, flattens the symmetric
# Nicholl-Lee-Nicholl clipper and checks that both forms agree.
set -euo pipefail
# shellcheck source=tools/dev/support/build.sh
source "$(dirname "$0")/dev/support/build.sh"

(($# == 0)) || die "this script takes no arguments"
install_packages "${build_packages[@]}"
is_configured || configure -DSYMFLAT_BUILD_TESTS=OFF
build_target symflat

cd "$root"
PATH=$build/bin:$PATH
original=examples/nln/nln.cpp
flat=${build#"$root"/}/nln.flat.cpp

run() {
  printf '\n$ %s\n' "$*"
  "$@"
}

run symflat "$original" --entry=clip -o "$flat"
run head -n 48 "$flat"
echo "[$(wc -l <"$flat") lines in all]"
run symflat verify "$original" "$flat" --entry=clip
