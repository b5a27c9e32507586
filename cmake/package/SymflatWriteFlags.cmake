# Usage: cmake -DFOLDER=<folder> -P SymflatWriteFlags.cmake
#
# Turns <folder>/settings.cmake into <folder>/compile_flags.txt, a compile
# database with one flag a line, in the order in which CMake passes them.

cmake_minimum_required(VERSION 3.21...3.25)
include("${FOLDER}/settings.cmake")

set(text "")
function(add prefix values)
  foreach(value IN LISTS values)
    if(NOT value STREQUAL "")
      string(APPEND text "${prefix}${value}\n")
    endif()
  endforeach()
  set(text "${text}" PARENT_SCOPE)
endfunction()

function(add_command_line line)
  separate_arguments(words UNIX_COMMAND "${line}")
  add("" "${words}")
  set(text "${text}" PARENT_SCOPE)
endfunction()

if(LANGUAGE STREQUAL "C")
  add(-x c)
else()
  add(-x c++)
endif()
add(--target= "${TRIPLE}")
add(--sysroot= "${SYSROOT}")
add(-D "${COMPILE_DEFINITIONS}")
add(-I "${INCLUDE_DIRECTORIES}")
add("" "${DEFAULT_STANDARD}")
add_command_line("${GLOBAL_FLAGS}")
add("" "${STANDARD}")
add_command_line("${COMPILE_FLAGS}")
foreach(option IN LISTS COMPILE_OPTIONS)
  if(option MATCHES "^SHELL:(.*)")
    add_command_line("${CMAKE_MATCH_1}")
  else()
    add("" "${option}")
  endif()
endforeach()
list(TRANSFORM PRECOMPILE_HEADERS REPLACE "^[<\"](.*)[>\"]$" "\\1")
add("-include\n" "${PRECOMPILE_HEADERS}")

file(WRITE "${FOLDER}/compile_flags.txt" "${text}")
