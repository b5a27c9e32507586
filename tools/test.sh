#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests.
# Arguments go to CTest, as in: tools/test.sh -R lit
set -euo pipefail
# shellcheck source=tools/dev/support/build.sh
source "$(dirname "$0")/dev/support/build.sh"

install_packages "${build_packages[@]}" "${test_packages[@]}" "${benchmark_packages[@]}"
configure -DSYMFLAT_BUILD_TESTS=ON
build_target all
say "Testing"
ctest --test-dir "$build" --parallel "$cores" --output-on-failure --no-tests=error "$@"
