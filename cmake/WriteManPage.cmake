# Usage: cmake -DSYMFLAT=<program> -DTEMPLATE=<file> -DOUTPUT=<file> -P WriteManPage.cmake
#
# Fills the man page's template with what --help says of each command.

cmake_minimum_required(VERSION 3.25)

function(ask result)
  execute_process(COMMAND "${SYMFLAT}" ${ARGN} OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

ask(VERSION --version)
string(REGEX MATCH "[0-9.]+" VERSION "${VERSION}")
ask(overview --help)
string(REGEX MATCH "\nCOMMANDS[^\n]*(\n  [^\n]+)+" overview "${overview}")
string(REGEX MATCHALL "\n  [a-z]+" names "${overview}")
list(TRANSFORM names STRIP)
# The default command comes first.
list(PREPEND names flatten)
list(REMOVE_DUPLICATES names)

set(SYNOPSIS "")
set(COMMANDS "")
foreach(name IN LISTS names)
  ask(help ${name} --help)
  string(REPLACE "\\" "\\e" help "${help}")
  string(REPLACE "-" "\\-" help "${help}")
  string(REGEX MATCH "USAGE: symflat ${name} ([^\n]*)" usage "${help}")
  string(APPEND SYNOPSIS ".SY \"symflat ${name}\"\n${CMAKE_MATCH_1}\n")
  string(REGEX MATCH "OVERVIEW: ([^\n]*)" summary "${help}")
  string(APPEND COMMANDS ".SS symflat ${name}\n${CMAKE_MATCH_1}.")

  string(REGEX MATCH "\nOptions:\n(.*)" options "${help}")
  string(REGEX REPLACE "\n    =([^ ]+) +\\\\- +" "\n.br\n\\\\fB\\1\\\\fR: " options "${CMAKE_MATCH_1}")
  string(REGEX REPLACE "\n  ([^ ]+( <[^>]*>)?) +\\\\- " "\n.TP\n\\\\fB\\1\\\\fR\n\\\\&"
    options "${options}")
  string(REGEX REPLACE "<([^>]*)>\\\\fR" "\\\\fI\\1\\\\fR" options "${options}")
  string(APPEND COMMANDS "${options}")
endforeach()
string(STRIP "${SYNOPSIS}" SYNOPSIS)
string(STRIP "${COMMANDS}" COMMANDS)

file(READ "${TEMPLATE}" page)
string(CONFIGURE "${page}" page @ONLY)
file(WRITE "${OUTPUT}" "${page}")
