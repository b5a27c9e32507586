find_path(GMPXX_INCLUDE_DIR gmpxx.h REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
get_property(examples GLOBAL PROPERTY SYMFLAT_EXAMPLES)
list(TRANSFORM examples PREPEND example- OUTPUT_VARIABLE example_libraries)

# The inputs, and the exact clipper that results are held against.
add_library(example-test-support STATIC Cases.cpp Exact.cpp)
target_include_directories(example-test-support PUBLIC .)
target_include_directories(example-test-support SYSTEM PUBLIC "${GMPXX_INCLUDE_DIR}")
target_compile_definitions(example-test-support PRIVATE
  INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/Inputs")
target_link_libraries(example-test-support PUBLIC
  example-options GTest::gtest "${GMPXX_LIBRARY}" "${GMP_LIBRARY}")

symflat_add_gtest(ExamplesTests
  SOURCES
    ArraysTest.cpp
    BresenhamTest.cpp
    ClippersTest.cpp
    DifferentialTest.cpp
    GuardedTest.cpp
    IntegerTest.cpp
    SolidsTest.cpp
  DEPENDS example-test-support example-clippers ${example_libraries})

# These two include the examples' source text, to compile it differently.
symflat_add_gtest(ExamplesRationalTests SOURCES RationalTest.cpp DEPENDS example-test-support)
target_include_directories(ExamplesRationalTests PRIVATE "${PROJECT_SOURCE_DIR}/examples")
symflat_add_gtest(ExamplesBranchTests SOURCES BranchTest.cpp
  DEPENDS example-test-support ${example_libraries})
target_include_directories(ExamplesBranchTests PRIVATE "${PROJECT_BINARY_DIR}/examples")

# Generated files that are kept in the repository, for people to read.
set(report "${PROJECT_SOURCE_DIR}/tools/dev/report")
set(flatten_nln symflat nln/nln.cpp --entry=clip -o nln/nln_flat.cpp)
set(draw_counts Python3::Interpreter -B "${report}/operations.py" $<TARGET_FILE:symflat>)
add_custom_target(refresh-examples COMMAND ${flatten_nln} COMMAND ${draw_counts}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/examples" VERBATIM)
add_test(NAME examples.nln.copy-is-current COMMAND ${flatten_nln} --check
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/examples")
add_test(NAME examples.operation-counts.page-is-current COMMAND ${draw_counts} --check)

add_test(NAME examples.operation-counts.claims-hold COMMAND Python3::Interpreter -B
  "${CMAKE_CURRENT_SOURCE_DIR}/operation_counts.py" $<TARGET_FILE:symflat>)
set_tests_properties(examples.operation-counts.claims-hold PROPERTIES
  ENVIRONMENT "PYTHONPATH=${report}")

# Generated code must compile cleanly with both compilers, whichever built symflat.
find_program(SYMFLAT_GXX g++ REQUIRED)
set(SYMFLAT_CLANGXX "${SYMFLAT_LLVM_BINDIR}/clang++")

foreach(name IN LISTS examples)
  get_target_property(source example-${name} EXAMPLE_SOURCE)
  get_target_property(entry example-${name} EXAMPLE_ENTRY)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET source EXTENSION extension)

  add_test(NAME examples.${name}.no-transformation-left
    COMMAND symflat "${source}" --entry=${entry} --require-flat)

  set(language -std=c++17)
  if(extension STREQUAL ".c")
    set(language -x c -std=c99)
  endif()
  foreach(compiler IN ITEMS GXX CLANGXX)
    string(TOLOWER ${compiler} suffix)
    add_test(NAME examples.${name}.no-warning-from-${suffix}
      COMMAND "${SYMFLAT_${compiler}}" ${language} -O2 -Wall -Wextra -Wshadow -pedantic -Werror
        "-I${folder}" -S -o /dev/null "${PROJECT_BINARY_DIR}/examples/${name}_flat${extension}")
  endforeach()
endforeach()
