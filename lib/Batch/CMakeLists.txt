symflat_add_library(Batch
  SOURCES
    Batch.cpp
    Complements.cpp
    ConvertCall.cpp
    ConvertExpr.cpp
    ConvertInteger.cpp
    ConvertPlace.cpp
    ConvertStmt.cpp
    Facts.cpp
    Graph.cpp
    Plan.cpp
    PrintBlock.cpp
    Signature.cpp
  DEPENDS symflatFrontend symflatLaws)
