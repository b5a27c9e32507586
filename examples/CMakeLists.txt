option(SYMFLAT_BUILD_BENCHMARK "Build the clipper benchmark, if its libraries are found" ON)

# A compiler may fuse multiply-adds differently in two forms of one function.
add_library(example-options INTERFACE)
target_compile_options(example-options INTERFACE -ffp-contract=off)
target_link_libraries(example-options INTERFACE symflat-warnings)

# symflat_add_example(<name> <source>)
#
# Adds the library example-<name>.
function(symflat_add_example name source)
  cmake_path(GET source PARENT_PATH folder)
  add_library(example-${name} STATIC "${source}")
  target_include_directories(example-${name} PUBLIC "${folder}")
  target_link_libraries(example-${name} PUBLIC example-options)
  set_property(GLOBAL APPEND PROPERTY SYMFLAT_EXAMPLES ${name})
endfunction()

symflat_add_example(nln nln/nln.cpp)
symflat_add_example(nln_c nln-c/nln.c)
symflat_add_example(nln_point nln-point/nln.cpp)
symflat_add_example(bresenham bresenham/bresenham.cpp)
symflat_add_example(ray_box ray-box/ray_box.cpp)
symflat_add_example(adaptive clippers/adaptive.cpp)
symflat_add_example(shear clippers/shear.cpp)
symflat_add_example(ortho clippers/ortho.cpp)
symflat_add_example(ortho_int clippers/ortho_int.cpp)

# Everything that clippers/clippers.h declares.
add_library(example-clippers STATIC
  clippers/cohen_sutherland.cpp
  clippers/cyrus_beck.cpp
  clippers/liang_barsky.cpp)
target_link_libraries(example-clippers PUBLIC
  example-nln example-adaptive example-shear example-ortho example-ortho_int)

if(SYMFLAT_BUILD_BENCHMARK)
  add_subdirectory(benchmark)
endif()
