symflat_add_library(Batch
  SOURCES
    Batch.cpp BranchFree.cpp
    Convert/Convert.cpp Convert/ConvertCall.cpp Convert/ConvertExpr.cpp Convert/ConvertInteger.cpp
    Convert/ConvertPlace.cpp Convert/ConvertStmt.cpp Convert/Facts.cpp Convert/Overlap.cpp
    Graph/Diagrams.cpp Graph/Graph.cpp Graph/Names.cpp
    Scalar/Pairs.cpp Scalar/PlainWriter.cpp Scalar/PrintElement.cpp Scalar/Recipe.cpp
    Scalar/Table.cpp Scalar/VectorWriter.cpp Scalar/Writer.cpp
    Vector/Complements.cpp Vector/Interface.cpp Vector/Plan.cpp Vector/PrintBlock.cpp
    Vector/PrintSingle.cpp Vector/Screen.cpp Vector/Signature.cpp
  DEPENDS symflatFrontend symflatLaws)
target_include_directories(symflatBatch PRIVATE .)
