# Finds a supported LLVM and Clang, whatever the machine's default version is.
#
# Defines the target symflat-llvm and the variables SYMFLAT_LLVM_MAJOR,
# SYMFLAT_LLVM_PREFIX, SYMFLAT_LLVM_BINDIR and SYMFLAT_LLVM_LIBDIR.
# Set SYMFLAT_LLVM_CONFIG to an llvm-config program to choose one yourself.

function(symflat_is_supported_llvm result candidate)
  execute_process(COMMAND "${candidate}" --version
    OUTPUT_VARIABLE version ERROR_QUIET)
  if(NOT version MATCHES "^([0-9]+)" OR CMAKE_MATCH_1 LESS 19)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()

find_program(SYMFLAT_LLVM_CONFIG
  NAMES llvm-config-19 llvm-config-22 llvm-config
  VALIDATOR symflat_is_supported_llvm
  DOC "The llvm-config of the LLVM to build against")
if(NOT SYMFLAT_LLVM_CONFIG)
  message(FATAL_ERROR "symflat needs LLVM and Clang 19 or 22 with their development "
    "files (on Debian: llvm-19-dev, libclang-19-dev, libclang-cpp19-dev). "
    "Install them, or set SYMFLAT_LLVM_CONFIG to their llvm-config.")
endif()

foreach(key IN ITEMS version prefix bindir libdir includedir has-rtti)
  string(MAKE_C_IDENTIFIER "SYMFLAT_LLVM_${key}" variable)
  string(TOUPPER "${variable}" variable)
  execute_process(COMMAND "${SYMFLAT_LLVM_CONFIG}" --${key}
    OUTPUT_VARIABLE ${variable} OUTPUT_STRIP_TRAILING_WHITESPACE
    COMMAND_ERROR_IS_FATAL ANY)
endforeach()
string(REGEX MATCH "^[0-9]+" SYMFLAT_LLVM_MAJOR "${SYMFLAT_LLVM_VERSION}")
message(STATUS "symflat: LLVM ${SYMFLAT_LLVM_VERSION} in ${SYMFLAT_LLVM_PREFIX}")

# Only the two shared libraries: a component library beside them would register
# LLVM's command-line options twice.
add_library(symflat-llvm INTERFACE)
foreach(name IN ITEMS clang-cpp LLVM)
  unset(library)
  find_library(library ${name} PATHS "${SYMFLAT_LLVM_LIBDIR}" NO_DEFAULT_PATH NO_CACHE)
  if(NOT library)
    message(FATAL_ERROR "symflat needs the shared library ${name} in ${SYMFLAT_LLVM_LIBDIR}.")
  endif()
  target_link_libraries(symflat-llvm INTERFACE "${library}")
endforeach()

# libc++abi and libunwind put <cxxabi.h> and <unwind.h> beside LLVM's folders,
# where they would hide the compiler's own. Then search links to the folders.
set(headers "${SYMFLAT_LLVM_INCLUDEDIR}")
file(GLOB loose_headers CONFIGURE_DEPENDS "${headers}/*.h")
if(loose_headers)
  set(headers "${PROJECT_BINARY_DIR}/llvm-include")
  file(MAKE_DIRECTORY "${headers}")
  foreach(name IN ITEMS clang clang-c llvm llvm-c)
    file(CREATE_LINK "${SYMFLAT_LLVM_INCLUDEDIR}/${name}" "${headers}/${name}" SYMBOLIC)
  endforeach()
endif()
target_include_directories(symflat-llvm SYSTEM INTERFACE "${headers}")
if(NOT SYMFLAT_LLVM_HAS_RTTI)
  target_compile_options(symflat-llvm INTERFACE -fno-rtti)
endif()
