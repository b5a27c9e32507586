# A user's project. Its sources stop with #error if a setting does not arrive.
cmake_minimum_required(VERSION 3.21)
project(consumer C CXX)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(symflat GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(symflat)
else()
  find_package(symflat 0.1 REQUIRED)
endif()

add_library(api INTERFACE)
target_include_directories(api INTERFACE api)
target_compile_definitions(api INTERFACE "FROM_INTERFACE=\"two words\"")
target_compile_features(api INTERFACE cxx_std_20)

add_executable(app src/main.cpp src/fold.cpp src/order.c)
symflat_flatten(TARGET app SOURCE src/fold.cpp ENTRY fold VERIFY OUTPUT_VARIABLE flat)
file(GENERATE OUTPUT "flat-$<CONFIG>.txt" CONTENT "${flat}")
add_subdirectory(other)

# Settings count even if they come after the call.
set(OFFSET 0 CACHE STRING "")
add_compile_definitions(FROM_FOLDER)
string(APPEND CMAKE_CXX_FLAGS " -DFROM_FLAGS")
target_link_libraries(app PRIVATE api)
target_compile_definitions(app PRIVATE OFFSET=${OFFSET} $<$<COMPILE_LANGUAGE:C>:ONLY_C>)
target_compile_options(app PRIVATE "SHELL:-D FROM_SHELL" $<$<C_COMPILER_ID:GNU>:-fipa-pta>)
set_target_properties(app PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
set_source_files_properties(src/fold.cpp PROPERTIES COMPILE_DEFINITIONS FROM_SOURCE)
