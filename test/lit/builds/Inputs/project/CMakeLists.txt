# Each program prints the K that symflat saw in f.c.
cmake_minimum_required(VERSION 3.21)
project(settings C)
find_package(symflat REQUIRED)
set(CMAKE_C_STANDARD_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/standard")
set(f "${CMAKE_CURRENT_SOURCE_DIR}/f.c")

function(add_program name)
  add_executable(${name} "${PROJECT_SOURCE_DIR}/main.c" ${ARGN})
  symflat_flatten(TARGET ${name} SOURCE "${f}" ENTRY f)
endfunction()

add_program(system-last f.c)
target_include_directories(system-last ${SYSTEM} PRIVATE system)
target_include_directories(system-last PRIVATE own)
target_compile_definitions(system-last PRIVATE HAS_HEADER)

add_program(standard-folder "$<$<BOOL:1>:f.c>")
target_compile_definitions(standard-folder PRIVATE HAS_HEADER)

add_program(compiler-arguments "$<IF:$<BOOL:0>,missing.c,${f}>")
target_compile_definitions(compiler-arguments PRIVATE K=FROM_CC)

add_library(precompiled OBJECT main.c)
target_precompile_headers(precompiled PRIVATE seven.h)
add_program(reused f.c)
target_precompile_headers(reused REUSE_FROM precompiled)

add_subdirectory(skipped)

add_library(sources INTERFACE)
target_sources(sources INTERFACE f.c)
add_program(inherited)
add_executable(plain main.c)
target_link_libraries(inherited PRIVATE sources)
target_link_libraries(plain PRIVATE sources)

add_library(library STATIC)
target_sources(library PUBLIC f.c)
symflat_flatten(TARGET library SOURCE f.c ENTRY f)
add_executable(heir main.c)
target_link_libraries(heir PRIVATE library)
target_compile_definitions(heir PRIVATE K=9)

add_program(hidden "$<LOWER_CASE:F.C>")
set_target_properties(hidden PROPERTIES EXCLUDE_FROM_ALL TRUE)
