symflat_add_library(Emit
  SOURCES Body.cpp Diff.cpp Edits.cpp Naming.cpp
  DEPENDS symflatIR)
