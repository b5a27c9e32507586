symflat_add_library(Emit
  SOURCES
    Body.cpp Code.cpp Diff.cpp Edits.cpp Layout.cpp LineDirectives.cpp Marks.cpp Match.cpp
    Naming.cpp Quoter.cpp Statements.cpp Style.cpp Tokens.cpp
  DEPENDS symflatIR)
