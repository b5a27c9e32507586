cmake_minimum_required(VERSION 3.25)
project(symflat
  VERSION 0.1.0
  DESCRIPTION "Flattens symmetric C and C++ into spelled-out cases"
  LANGUAGES C CXX)

option(SYMFLAT_BUILD_TESTS "Build the examples and tests" ${PROJECT_IS_TOP_LEVEL})
option(SYMFLAT_INSTALL "Add the rules to install and package" ${PROJECT_IS_TOP_LEVEL})
option(SYMFLAT_UNITY_BUILD "Compile sources in batches, which halves a build from scratch" OFF)
option(SYMFLAT_ASSERTIONS "Keep assertions, and check the IR after every pass" OFF)
option(SYMFLAT_WERROR "Treat compiler warnings as errors" OFF)
set(SYMFLAT_SANITIZE "" CACHE STRING
  "Sanitizers to build symflat itself with, such as address,undefined")

include(cmake/package/SymflatFlatten.cmake)

# A project that fetches symflat can name a built one, as a cross build must.
if(SYMFLAT_EXECUTABLE AND NOT PROJECT_IS_TOP_LEVEL)
  add_executable(symflat::symflat IMPORTED GLOBAL)
  set_target_properties(symflat::symflat PROPERTIES IMPORTED_LOCATION "${SYMFLAT_EXECUTABLE}")
  return()
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/LocateLLVM.cmake)
include(cmake/AddSymflat.cmake)

add_subdirectory(lib)
add_subdirectory(tools/symflat)

if(SYMFLAT_INSTALL)
  include(cmake/Install.cmake)
endif()

if(SYMFLAT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(test)
endif()
