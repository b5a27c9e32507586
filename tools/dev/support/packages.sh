# shellcheck shell=bash
# The Debian packages that the scripts in tools/ need, and their installer.

# Each group is read by the scripts that source this file.
# shellcheck disable=SC2034
{
  build_packages=(cmake ninja-build clang-19 libclang-19-dev libclang-cpp19-dev
    llvm-19-dev libz3-dev)
  test_packages=(g++ git make python3 llvm-19-tools clang-format-19 libclang-rt-19-dev
    libgtest-dev libgmp-dev libhwy-dev chromium dpkg-dev file groff-base)
  benchmark_packages=(libbenchmark-dev libagg-dev libsdl2-dev libhwy-dev)
  lint_packages=(git python3 clang-format-19 clang-tidy-19 shellcheck flake8 mypy
    node-typescript)
}

say() {
  printf '==> %s\n' "$*" >&2
}

die() {
  printf '%s: error: %s\n' "${0##*/}" "$*" >&2
  exit 2
}

is_installed() {
  dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null |
    grep -qx installed
}

# Usage: install_packages PACKAGE...
# Installs those that are missing. Without apt, or if SYMFLAT_NO_INSTALL is set,
# it only names them, and leaves it to the build to find their equivalents.
install_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    say "This system has no apt. Install its equivalents of: $*"
    return
  fi

  local package missing=()
  for package; do
    [[ " ${missing[*]} " == *" $package "* ]] || is_installed "$package" || missing+=("$package")
  done
  if ((${#missing[@]} == 0)); then
    return
  fi
  if [[ -n ${SYMFLAT_NO_INSTALL:-} ]]; then
    say "Going on without: ${missing[*]}"
    return
  fi

  local apt=(env DEBIAN_FRONTEND=noninteractive
    apt-get -qq -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0)
  if [[ $(id -u) != 0 ]]; then
    command -v sudo >/dev/null ||
      die "sudo is missing. Run as root: apt-get install ${missing[*]}"
    apt=(sudo "${apt[@]}")
  fi
  say "Installing ${missing[*]}"
  # One unreachable source need not matter: the installation itself decides.
  "${apt[@]}" update || true
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >/dev/null ||
    die "cannot install ${missing[*]}. Install their equivalents, then set SYMFLAT_NO_INSTALL=1."
}
