symflat_add_library(Build
  SOURCES CommandLine.cpp Compiler.cpp Database.cpp Flags.cpp GCCFlags.cpp
  DEPENDS symflatSupport)
