# Helpers that give every target of the project the same settings.

# The warnings for the project's own code, examples included.
add_library(symflat-warnings INTERFACE)
# Aggregates leave trailing members to their defaults throughout.
target_compile_options(symflat-warnings INTERFACE
  -Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${SYMFLAT_WERROR}>:-Werror>)

# What the libraries, the tool and the unit tests have in common.
add_library(symflat-common INTERFACE)
target_include_directories(symflat-common INTERFACE "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(symflat-common INTERFACE symflat-llvm symflat-warnings)
if(SYMFLAT_ASSERTIONS)
  target_compile_options(symflat-common INTERFACE -UNDEBUG)
endif()
if(SYMFLAT_SANITIZE)
  # Some objects that LLVM's libraries make have no type information to check.
  target_compile_options(symflat-common INTERFACE
    -fsanitize=${SYMFLAT_SANITIZE} -fno-sanitize=vptr -fno-sanitize-recover=all)
  target_link_options(symflat-common INTERFACE -fsanitize=${SYMFLAT_SANITIZE})
endif()

set(SYMFLAT_COMMON_HEADERS
  <algorithm> <functional> <map> <memory> <optional> <set> <string> <vector>
  <llvm/ADT/APFloat.h> <llvm/ADT/DenseMap.h> <llvm/ADT/STLExtras.h>
  <llvm/ADT/StringExtras.h> <llvm/ADT/StringMap.h> <llvm/Support/Error.h>
  <llvm/Support/FormatVariadic.h> <llvm/Support/raw_ostream.h>)

# Most of the time for one source goes into the templates of LLVM's headers.
function(symflat_batch_sources target)
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${SYMFLAT_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 14)
endfunction()

# symflat_add_library(<Name> SOURCES ... [DEPENDS <target>...] [PRECOMPILE <header>...])
#
# Adds the static library symflat<Name>, which the tool links. PRECOMPILE names
# the heavy third-party headers that most of its sources include.
function(symflat_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;DEPENDS;PRECOMPILE")
  add_library(symflat${name} STATIC ${arg_SOURCES})
  target_link_libraries(symflat${name} PUBLIC symflat-common ${arg_DEPENDS})
  target_precompile_headers(symflat${name} PRIVATE ${SYMFLAT_COMMON_HEADERS} ${arg_PRECOMPILE})
  symflat_batch_sources(symflat${name})
  set_property(GLOBAL APPEND PROPERTY SYMFLAT_LIBRARIES symflat${name})
endfunction()

# symflat_add_gtest(<Name> SOURCES ... [DEPENDS <target>...])
#
# Adds a GoogleTest program and registers each of its cases with CTest.
function(symflat_add_gtest name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;DEPENDS")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE symflat-warnings GTest::gtest_main ${arg_DEPENDS})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

# Adds every folder below the current one that has a CMakeLists.txt.
function(symflat_add_subdirectories)
  file(GLOB lists CONFIGURE_DEPENDS "*/CMakeLists.txt")
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory("${folder}")
  endforeach()
endfunction()
