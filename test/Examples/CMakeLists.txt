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
    BresenhamTest.cpp
    ClippersTest.cpp
    IntegerTest.cpp
    SolidsTest.cpp
  DEPENDS example-test-support example-clippers ${example_libraries})

# This includes the examples' source text, to compile it differently.
symflat_add_gtest(ExamplesRationalTests SOURCES RationalTest.cpp DEPENDS example-test-support)
target_include_directories(ExamplesRationalTests PRIVATE "${PROJECT_SOURCE_DIR}/examples")
