# A user's project in C, whose library has a kernel beside its scalar function.
cmake_minimum_required(VERSION 3.21)
project(batched C CXX)
find_package(symflat REQUIRED)

add_library(fold STATIC fold.c)
symflat_flatten(TARGET fold SOURCE fold.c ENTRY fold BATCH OPTIONS --varying=axis)
target_link_libraries(fold m)
target_compile_definitions(fold PRIVATE SCALE=2)

add_executable(app main.c)
target_link_libraries(app PRIVATE fold)
