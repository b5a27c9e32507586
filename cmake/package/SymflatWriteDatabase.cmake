# Usage: cmake -DFOLDER=<folder> -P SymflatWriteDatabase.cmake
#
# Writes <folder>/compile_commands.json, which gives the source in
# <folder>/settings.cmake the command of its stand-in. The file is touched only
# if it changes, since that makes the build flatten again.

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

# string(JSON) would parse the whole file again for each entry.
quote(stand_in "${STAND_IN}")
set(at -1)
if(EXISTS "${COMMANDS}")
  file(READ "${COMMANDS}" text)
  string(FIND "${text}" "\"file\": ${stand_in}" at)
endif()
if(at EQUAL -1)
  message(FATAL_ERROR "symflat_flatten: ${COMMANDS} does not say how '${TARGET}' compiles "
    "${SOURCE}. Run CMake again.")
endif()
string(SUBSTRING "${text}" 0 ${at} text)
string(FIND "${text}" "\n{\n" at REVERSE)
string(SUBSTRING "${text}" ${at} -1 entry)

# The source's extension need not tell its language.
set(language c++)
if(LANGUAGE STREQUAL "C")
  set(language c)
endif()
string(REGEX REPLACE "(\"command\": [^\n]*)\",\n" "\\1 -x${language}\",\n" entry "${entry}")
quote(source "${SOURCE}")
file(WRITE "${FOLDER}/entry.json" "[${entry}\"file\": ${source}\n}\n]\n")
file(COPY_FILE "${FOLDER}/entry.json" "${FOLDER}/compile_commands.json" ONLY_IF_DIFFERENT)
file(REMOVE "${FOLDER}/entry.json")
