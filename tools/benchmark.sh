#!/usr/bin/env bash
# Measures the clippers and symflat itself, and rewrites the tables and the chart
# of docs/performance.md and docs/measurements.md from that one run. Keep the
# machine idle meanwhile. Exits with 1 if symflat's cost grows faster than its input.
#
#   GXX, CLANGXX  the two compilers to measure (default: g++ and clang++-19)
set -euo pipefail
# shellcheck source=tools/dev/support/build.sh
source "$(dirname "$0")/dev/support/build.sh"

(($# == 0)) || die "this script takes no arguments"

symflat=$build/bin/symflat
results=$build/benchmark
declare -A compilers=([g++]=${GXX:-g++} [clang++]=${CLANGXX:-clang++-19})
declare -A repetitions=([O2]=21 [O0]=3)

# Usage: build_benchmark COMPILER LEVEL
build_benchmark() {
  local folder=$results/$1-$2 programs=(clip-benchmark)
  [[ $2 == O0 ]] || programs+=(batch-benchmark map-benchmark)
  say "Building the benchmark with $1 -$2"
  # Aligned functions keep the order of linking out of the comparison.
  {
    cmake -S "$root/examples" -B "$folder" -G Ninja -DSYMFLAT_EXECUTABLE="$symflat" \
      -DCMAKE_CXX_COMPILER="${compilers[$1]}" -DCMAKE_BUILD_TYPE=Release \
      -DCMAKE_CXX_FLAGS_RELEASE="-$2 -falign-functions=64" &&
      cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}" \
        --target "${programs[@]}"
  } >"$folder.log" 2>&1 || die "the build failed: see $folder.log"
}

# Usage: run_benchmark COMPILER LEVEL
run_benchmark() {
  local folder=$results/$1-$2
  say "Checking and timing with $1 -$2"
  "$folder/bin/clip-benchmark" --benchmark_repetitions="${repetitions[$2]}" \
    --benchmark_enable_random_interleaving=true \
    --benchmark_context="compiler=$1 $("${compilers[$1]}" -dumpfullversion -dumpversion)" \
    --benchmark_format=json >"$folder.json"
  [[ $2 == O0 ]] || "$folder/bin/batch-benchmark" --benchmark_repetitions=11 \
    --benchmark_enable_random_interleaving=true \
    --benchmark_format=json >"$results/$1-batch.json"
  [[ $2 == O0 ]] || "$folder/bin/map-benchmark" --benchmark_repetitions=21 \
    --benchmark_enable_random_interleaving=true \
    --benchmark_format=json >"$results/$1-maps.json"
}

install_packages "${build_packages[@]}" "${benchmark_packages[@]}" g++ python3
is_configured || configure -DSYMFLAT_BUILD_TESTS=OFF
build_target symflat
mkdir -p "$results"

for step in build_benchmark run_benchmark; do
  for compiler in g++ clang++; do
    for level in O2 O0; do
      "$step" "$compiler" "$level"
    done
  done
done

for script in timings kernels maps summary; do
  python3 -B "$root/tools/dev/report/$script.py" "$results"
done
say "Wrote the clippers' tables, and docs/images/benchmark.svg"

say "Timing symflat"
python3 -B "$root/tools/dev/report/scaling.py" "$symflat" "${compilers[clang++]}"
python3 -B "$root/tools/dev/report/growth.py" --symflat="$symflat"
