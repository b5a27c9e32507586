symflat_add_library(IR SOURCES
  Check.cpp Context.cpp Diagnostic.cpp Dump.cpp Evaluate.cpp Print.cpp Walk.cpp)
