symflat_add_library(Pipeline
  SOURCES Flatten.cpp FlattenEntry.cpp PlanCalls.cpp UnusedHelpers.cpp
  DEPENDS symflatEmit symflatFrontend symflatLaws)
