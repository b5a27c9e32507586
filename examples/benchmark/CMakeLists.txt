find_package(benchmark QUIET)
find_package(SDL2 QUIET)
find_path(AGG_INCLUDE_DIR agg_clip_liang_barsky.h PATH_SUFFIXES agg2)
if(NOT (benchmark_FOUND AND SDL2_FOUND AND AGG_INCLUDE_DIR))
  message(STATUS "symflat: no benchmark, as it needs Google Benchmark, SDL2 and AGG")
  return()
endif()

# The code under test is compiled with the build's own flags, like the examples.
add_library(benchmark-peers STATIC forced_inline.cpp peers.cpp)
target_include_directories(benchmark-peers SYSTEM PRIVATE "${AGG_INCLUDE_DIR}")
target_link_libraries(benchmark-peers PUBLIC example-clippers PRIVATE SDL2::SDL2)

# The loops around it are always optimised. A further file of kernels needs only
# a line here: see harness.h.
add_executable(clip-benchmark harness.cpp scalar_kernels.cpp workloads.cpp)
target_compile_options(clip-benchmark PRIVATE -O2)
target_link_libraries(clip-benchmark PRIVATE benchmark-peers benchmark::benchmark)
set_target_properties(clip-benchmark PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/bin")

add_test(NAME examples.benchmark.results-are-right
  COMMAND clip-benchmark --benchmark_list_tests)
