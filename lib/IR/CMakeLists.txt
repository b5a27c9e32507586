symflat_add_library(IR SOURCES
  Context.cpp Diagnostic.cpp Evaluate.cpp Print.cpp Walk.cpp)
