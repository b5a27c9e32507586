find_package(benchmark QUIET)
find_package(SDL2 QUIET)
find_package(hwy CONFIG QUIET)
find_path(AGG_INCLUDE_DIR agg_clip_liang_barsky.h PATH_SUFFIXES agg2)
if(NOT (benchmark_FOUND AND SDL2_FOUND AND hwy_FOUND AND AGG_INCLUDE_DIR))
  message(STATUS "symflat: no benchmark, as it needs Google Benchmark, SDL2, Highway and AGG")
  return()
endif()

# The code under test is compiled with the build's own flags, like the examples.
add_library(benchmark-peers STATIC forced_inline.cpp peers.cpp)
target_include_directories(benchmark-peers SYSTEM PRIVATE "${AGG_INCLUDE_DIR}")
target_link_libraries(benchmark-peers PUBLIC example-clippers PRIVATE SDL2::SDL2)

# Adds <entry>_<form> as symflat writes it without branches.
function(add_branch_free source entry form)
  cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set(output "${CMAKE_CURRENT_BINARY_DIR}/${entry}_${form}.cpp")
  add_custom_command(OUTPUT "${output}"
    COMMAND symflat "${source}" --entry=${entry} --name=${entry}_${form} --branch-free ${ARGN}
      -o "${output}" -- -std=c++20
    DEPENDS symflat "${source}"
    VERBATIM)
  target_sources(benchmark-peers PRIVATE "${output}")
endfunction()
add_branch_free(nln/nln.cpp clip free)
add_branch_free(nln/nln.cpp clip free_exact --exact)
add_branch_free("${SYMFLAT_NLN_FLOAT}" clip_float free)
foreach(name IN ITEMS adaptive ortho shear)
  add_branch_free(clippers/${name}.cpp clip_${name} free)
endforeach()

add_library(benchmark-kernels STATIC vector_slab.cpp)
symflat_add_kernel(benchmark-kernels nln/nln.cpp clip clip_batch)
symflat_add_kernel(benchmark-kernels "${SYMFLAT_NLN_FLOAT}" clip_float clip_float_batch)
symflat_add_kernel(benchmark-kernels benchmark/segment.cpp cut cut_batch
  --interleaved "--with=${PROJECT_SOURCE_DIR}/nln/nln.cpp")
target_include_directories(benchmark-kernels PRIVATE .)
target_link_libraries(benchmark-kernels PUBLIC example-options hwy::hwy)
# g++ 12 vectorises a loop of unknown length only at -O3.
set_source_files_properties(vector_slab.cpp PROPERTIES COMPILE_OPTIONS -O3)

# The loops around it are always optimised.
add_library(benchmark-support STATIC check.cpp workloads.cpp)
target_compile_options(benchmark-support PUBLIC -O2)
target_link_libraries(benchmark-support PUBLIC benchmark-peers benchmark::benchmark)

add_executable(clip-benchmark harness.cpp scalar_kernels.cpp)
add_executable(batch-benchmark arrays.cpp)
target_link_libraries(batch-benchmark PRIVATE benchmark-kernels)
foreach(program IN ITEMS clip-benchmark batch-benchmark)
  target_link_libraries(${program} PRIVATE benchmark-support)
  set_target_properties(${program} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/bin")
  add_test(NAME examples.${program}.results-are-right
    COMMAND ${program} --benchmark_list_tests)
endforeach()

# The examples that transform whole arrays, beside their peers.
add_library(benchmark-expanded STATIC expanded.cpp)
target_include_directories(benchmark-expanded SYSTEM PRIVATE "${AGG_INCLUDE_DIR}")
target_link_libraries(benchmark-expanded PUBLIC example-polygon example-frustum example-board)
add_executable(map-benchmark maps.cpp)
target_compile_options(map-benchmark PRIVATE -O2)
target_link_libraries(map-benchmark PRIVATE benchmark-expanded benchmark::benchmark)
set_target_properties(map-benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/bin")
add_test(NAME examples.map-benchmark.results-are-right
  COMMAND map-benchmark --benchmark_list_tests)
