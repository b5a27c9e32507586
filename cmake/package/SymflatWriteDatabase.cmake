# Usage: cmake -DFOLDER=<folder> [-DWITH=<file>...] -P SymflatWriteDatabase.cmake
#
# Writes <folder>/compile_commands.json, which gives the source in
# <folder>/settings.cmake the command of its stand-in, and each file of WITH its
# own. The file is touched only if it changes, since that makes the build
# flatten again.

cmake_minimum_required(VERSION 3.21...3.25)
include("${CMAKE_CURRENT_LIST_DIR}/SymflatSources.cmake")
include("${FOLDER}/settings.cmake")

foreach(listed IN LISTS COMPILED)
  _symflat_is_source(is_source "${listed}" "${HOME}" "${SOURCE}")
  if(is_source)
    message(FATAL_ERROR "symflat_flatten: '${TARGET}' would still compile the unflattened "
      "${SOURCE}. List that file by its plain path, or not at all.")
  endif()
endforeach()

function(quote result text)
  string(REGEX REPLACE "([\\\"])" "\\\\\\1" text "${text}")
  set(${result} "\"${text}\"" PARENT_SCOPE)
endfunction()

set(commands "")
if(EXISTS "${COMMANDS}")
  file(READ "${COMMANDS}" commands)
endif()

# The entry for <file>, up to its key "file"; empty if there is none.
# string(JSON) would parse the whole file again for each entry.
function(find_entry result file)
  set(${result} "" PARENT_SCOPE)
  quote(file "${file}")
  string(FIND "${commands}" "\"file\": ${file}" at)
  if(NOT at EQUAL -1)
    string(SUBSTRING "${commands}" 0 ${at} text)
    string(FIND "${text}" "\n{\n" at REVERSE)
    string(SUBSTRING "${text}" ${at} -1 text)
    set(${result} "${text}" PARENT_SCOPE)
  endif()
endfunction()

find_entry(entry "${STAND_IN}")
if(entry STREQUAL "")
  message(FATAL_ERROR "symflat_flatten: ${COMMANDS} does not say how '${TARGET}' compiles "
    "${SOURCE}. Run CMake again.")
endif()

# The source's extension need not tell its language.
set(language c++)
if(LANGUAGE STREQUAL "C")
  set(language c)
endif()
string(REGEX REPLACE "(\"command\": [^\n]*)\",\n" "\\1 -x${language}\",\n" entry "${entry}")
quote(source "${SOURCE}")
set(entries "${entry}\"file\": ${source}\n}")
foreach(other IN LISTS WITH)
  find_entry(entry "${other}")
  if(NOT entry STREQUAL "")
    quote(other "${other}")
    string(APPEND entries ",${entry}\"file\": ${other}\n}")
  endif()
endforeach()
file(WRITE "${FOLDER}/entry.json" "[${entries}\n]\n")
file(COPY_FILE "${FOLDER}/entry.json" "${FOLDER}/compile_commands.json" ONLY_IF_DIFFERENT)
file(REMOVE "${FOLDER}/entry.json")
