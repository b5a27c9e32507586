find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

symflat_add_subdirectories()

# Each folder of test/lit is one CTest test.
find_program(SYMFLAT_LIT NAMES lit.py lit llvm-lit REQUIRED
  HINTS "${SYMFLAT_LLVM_PREFIX}/build/utils/lit" "${SYMFLAT_LLVM_BINDIR}")
file(GLOB suites CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/lit" "lit/*")
foreach(suite IN LISTS suites)
  if(IS_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/lit/${suite}" AND NOT suite MATCHES "^(Inputs|_)")
    add_test(NAME lit.${suite}
      COMMAND Python3::Interpreter "${SYMFLAT_LIT}" --verbose --succinct
        --param "build=${PROJECT_BINARY_DIR}" --param "llvm=${SYMFLAT_LLVM_BINDIR}"
        "${CMAKE_CURRENT_SOURCE_DIR}/lit/${suite}")
    set_tests_properties(lit.${suite} PROPERTIES PROCESSORS 2)
  endif()
endforeach()
