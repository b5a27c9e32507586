symflat_add_library(Pipeline
  SOURCES Flatten.cpp FlattenEntry.cpp Gains.cpp Guards.cpp PlanCalls.cpp UnusedHelpers.cpp
  DEPENDS symflatEmit symflatFrontend symflatLaws)
