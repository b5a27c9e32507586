# Usage: cmake -DPAGE=page.html -DOUTPUT=Page.inc -P EmbedPage.cmake
#
# Writes the page as a C++ string literal, with the style sheets and scripts
# that it refers to in place of the references.

cmake_minimum_required(VERSION 3.25)
cmake_path(GET PAGE PARENT_PATH folder)
file(READ "${PAGE}" page)

function(embed pattern element)
  string(REGEX MATCHALL "${pattern}" references "${page}")
  foreach(reference IN LISTS references)
    string(REGEX REPLACE "${pattern}" "\\1" name "${reference}")
    file(READ "${folder}/${name}" text)
    string(REPLACE "${reference}" "<${element}>\n${text}</${element}>" page "${page}")
  endforeach()
  set(page "${page}" PARENT_SCOPE)
endfunction()

embed("<link rel=\"stylesheet\" href=\"([^\"]+)\">" style)
embed("<script src=\"([^\"]+)\"></script>" script)
file(WRITE "${OUTPUT}" "R\"page(${page})page\"\n")
