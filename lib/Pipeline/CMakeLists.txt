symflat_add_library(Pipeline
  SOURCES Flatten.cpp FlattenEntry.cpp
  DEPENDS symflatEmit symflatFrontend symflatLaws)
