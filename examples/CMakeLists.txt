# The examples are part of symflat's build. They can also be built on their own,
# with any compiler and flags, given a symflat to flatten them with.
cmake_minimum_required(VERSION 3.25)
project(symflat-examples LANGUAGES C CXX)

option(SYMFLAT_BUILD_BENCHMARK "Build the clipper benchmark, if its libraries are found" ON)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_CXX_STANDARD 20)
  set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
  find_program(SYMFLAT_EXECUTABLE symflat REQUIRED)
  add_executable(symflat IMPORTED)
  set_target_properties(symflat PROPERTIES IMPORTED_LOCATION "${SYMFLAT_EXECUTABLE}")
endif()

# A compiler may fuse multiply-adds differently in two forms of one function.
add_library(example-options INTERFACE)
target_compile_options(example-options INTERFACE -ffp-contract=off)
target_link_libraries(example-options INTERFACE $<TARGET_NAME_IF_EXISTS:symflat-warnings>)

# symflat_add_example(<name> <source> <entry>)
#
# Adds the library example-<name>, which holds three forms of one function:
# <entry> as written, and <entry>_flat and <entry>_exact as symflat flattens it
# by default and with --exact.
function(symflat_add_example name source entry)
  cmake_path(ABSOLUTE_PATH source)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET source EXTENSION extension)
  file(GLOB headers CONFIGURE_DEPENDS "${folder}/*.h")
  add_library(example-${name} STATIC "${source}")
  target_include_directories(example-${name} PUBLIC "${folder}")
  target_link_libraries(example-${name} PUBLIC example-options)

  set(options_exact --exact)
  foreach(form IN ITEMS flat exact)
    set(output "${CMAKE_CURRENT_BINARY_DIR}/${name}_${form}${extension}")
    add_custom_command(OUTPUT "${output}"
      COMMAND symflat "${source}" --entry=${entry} --name=${entry}_${form} --inline=all
        ${options_${form}} -o "${output}" --
      DEPENDS symflat "${source}" ${headers}
      VERBATIM)
    target_sources(example-${name} PRIVATE "${output}")
  endforeach()

  set_target_properties(example-${name} PROPERTIES
    EXAMPLE_SOURCE "${source}" EXAMPLE_ENTRY ${entry})
  set_property(GLOBAL APPEND PROPERTY SYMFLAT_EXAMPLES ${name})
endfunction()

# symflat_add_kernel(<target> <source> <entry> <name> [<option>...])
#
# Adds to <target> the kernel <name> that symflat batch makes of <entry>, and
# the header <name>.h.
function(symflat_add_kernel target source entry name)
  cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
  cmake_path(GET source PARENT_PATH folder)
  file(GLOB headers CONFIGURE_DEPENDS "${folder}/*.h")
  set(standard -std=c++20)
  if(source MATCHES "\\.c$")
    set(standard -std=c99)
  endif()
  set(stem "${CMAKE_CURRENT_BINARY_DIR}/${name}")
  add_custom_command(OUTPUT "${stem}.cpp" "${stem}.h"
    COMMAND symflat batch "${source}" --entry=${entry} --name=${name} ${ARGN}
      -o "${stem}.cpp" "--header=${stem}.h" -- ${standard}
    DEPENDS symflat "${source}" ${headers}
    VERBATIM)
  target_sources(${target} PRIVATE "${stem}.cpp" "${stem}.h")
  target_include_directories(${target} PUBLIC "${CMAKE_CURRENT_BINARY_DIR}")
endfunction()

# The Nicholl-Lee-Nicholl clipper over floats is the same text.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS nln/nln.cpp)
file(READ nln/nln.cpp text)
string(REPLACE "double" "float" text "${text}")
string(REPLACE " clip(" " clip_float(" text "${text}")
set(SYMFLAT_NLN_FLOAT "${CMAKE_CURRENT_BINARY_DIR}/nln_float.cpp" CACHE INTERNAL "")
file(CONFIGURE OUTPUT "${SYMFLAT_NLN_FLOAT}" CONTENT "${text}" @ONLY)

symflat_add_example(nln nln/nln.cpp clip)
symflat_add_example(nln_float "${SYMFLAT_NLN_FLOAT}" clip_float)
symflat_add_example(nln_c nln-c/nln.c clip_line)
symflat_add_example(nln_point nln-point/nln.cpp clip_segment)
symflat_add_example(bresenham bresenham/bresenham.cpp draw_line)
symflat_add_example(ray_box ray-box/ray_box.cpp hit_box)
symflat_add_example(polygon polygon/polygon.cpp clip_polygon)
symflat_add_example(frustum frustum/frustum.cpp clip_triangle)
symflat_add_example(board board/board.cpp slide)
symflat_add_example(adaptive clippers/adaptive.cpp clip_adaptive)
symflat_add_example(shear clippers/shear.cpp clip_shear)
symflat_add_example(ortho clippers/ortho.cpp clip_ortho)
symflat_add_example(ortho_int clippers/ortho_int.cpp clip_ortho_int)

# Everything that clippers/clippers.h declares.
add_library(example-clippers STATIC
  clippers/cohen_sutherland.cpp
  clippers/cyrus_beck.cpp
  clippers/guarded.cpp
  clippers/liang_barsky.cpp)
target_link_libraries(example-clippers PUBLIC
  example-nln example-nln_float example-adaptive example-shear example-ortho
  example-ortho_int)

find_package(hwy CONFIG QUIET)
if(hwy_FOUND)
  add_library(example-polyline STATIC polyline/edge.cpp polyline/polyline.cpp)
  symflat_add_kernel(example-polyline polyline/edge.cpp clip_edge clip_edges
    --interleaved "--with=${CMAKE_CURRENT_SOURCE_DIR}/nln/nln.cpp")
  target_include_directories(example-polyline PUBLIC polyline)
  target_link_libraries(example-polyline PUBLIC example-nln hwy::hwy)
endif()

if(SYMFLAT_BUILD_BENCHMARK)
  add_subdirectory(benchmark)
endif()
