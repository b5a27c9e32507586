symflat_add_library(Symmetry
  SOURCES
    Formats.cpp
    Report.cpp
    Search.cpp
    Symmetry.cpp
    Trials.cpp
    Effect/CallTree.cpp
    Effect/Guesses.cpp
    Effect/Image.cpp
    Effect/Places.cpp
    Effect/Steps.cpp
    Intent/Alignment.cpp
    Intent/Clues.cpp
    Intent/Outline.cpp
    Intent/Suspects.cpp
    Intent/Usage.cpp
    Intent/Witnesses.cpp
    Intent/Words.cpp
  DEPENDS symflatSupport symflatVerify
  PRECOMPILE <clang/AST/ASTContext.h> <llvm/Support/JSON.h>)
target_include_directories(symflatSymmetry PRIVATE .)
