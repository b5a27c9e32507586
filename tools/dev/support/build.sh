# shellcheck shell=bash
# Configures and builds symflat for the scripts in tools/.
#
#   SYMFLAT_BUILD_DIR    where to build (default: build/ in the checkout)
#   SYMFLAT_CMAKE_FLAGS  more arguments for CMake, separated by spaces
#   CC, CXX              the compilers of a new build (default: Clang 19)

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../../.." && pwd)
build=${SYMFLAT_BUILD_DIR:-$root/build}
[[ $build == /* ]] || build=$PWD/$build
cores=$(getconf _NPROCESSORS_ONLN)

# shellcheck source=tools/dev/support/packages.sh
source "$root/tools/dev/support/packages.sh"

is_configured() {
  [[ -f $build/build.ninja || -f $build/Makefile ]]
}

# Usage: configure [CMAKE_ARGUMENT...]
configure() {
  local flags
  read -ra flags <<<"${SYMFLAT_CMAKE_FLAGS:-}"
  if ! is_configured; then
    flags=(--fresh -G Ninja -DSYMFLAT_UNITY_BUILD=ON "${flags[@]}")
    if [[ -z ${CXX:-} ]] && command -v clang++-19 >/dev/null; then
      flags+=(-DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19)
    fi
  fi
  say "Configuring $build"
  cmake -S "$root" -B "$build" --log-level=NOTICE "$@" "${flags[@]}"
}

# Usage: build_target TARGET
build_target() {
  say "Building $1"
  cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}" --target "$1"
}
