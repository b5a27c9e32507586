symflat_add_library(Pipeline
  SOURCES
    BranchFree.cpp Directions.cpp Flatten.cpp FlattenEntry.cpp Gains.cpp Guards.cpp
    PlanCalls.cpp UnusedHelpers.cpp
  DEPENDS symflatBatch symflatEmit symflatFrontend symflatLaws)
