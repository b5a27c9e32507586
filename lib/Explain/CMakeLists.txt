file(GLOB page_files CONFIGURE_DEPENDS Page/*.html Page/*.css Page/*.js)
set(embedded_page "${CMAKE_CURRENT_BINARY_DIR}/Page.inc")
add_custom_command(OUTPUT "${embedded_page}"
  COMMAND "${CMAKE_COMMAND}" "-DPAGE=${CMAKE_CURRENT_SOURCE_DIR}/Page/page.html"
    "-DOUTPUT=${embedded_page}" -P "${CMAKE_CURRENT_SOURCE_DIR}/EmbedPage.cmake"
  DEPENDS ${page_files} EmbedPage.cmake
  VERBATIM)

symflat_add_library(Explain
  SOURCES
    Derive.cpp HTML.cpp JSON.cpp Lines.cpp Order.cpp Output.cpp Select.cpp Sources.cpp
    Text.cpp "${embedded_page}"
  DEPENDS symflatPipeline)
target_include_directories(symflatExplain PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
