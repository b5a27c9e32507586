# Finds LLVM as symflat's own build does.
cmake_minimum_required(VERSION 3.25)
project(user CXX)
include("${ROOT}/cmake/LocateLLVM.cmake")
add_library(user OBJECT user.cpp)
target_link_libraries(user PRIVATE symflat-llvm)
