symflat_add_library(Emit
  SOURCES Body.cpp Diff.cpp Edits.cpp LineDirectives.cpp Naming.cpp Style.cpp Tokens.cpp
  DEPENDS symflatIR)
