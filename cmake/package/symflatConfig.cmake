# Read by find_package(symflat). Defines symflat::symflat and symflat_flatten().

if(CMAKE_VERSION VERSION_LESS 3.21)
  set(symflat_FOUND FALSE)
  set(symflat_NOT_FOUND_MESSAGE "symflat_flatten() needs CMake 3.21 or later.")
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/symflatTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/SymflatFlatten.cmake")
