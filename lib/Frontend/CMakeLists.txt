symflat_add_library(Frontend
  SOURCES
    Accessors.cpp AsWritten.cpp BodyText.cpp CallSites.cpp DeclText.cpp Designators.cpp Effects.cpp
    Evaluation.cpp Hazards.cpp LowerSwitch.cpp Preprocessing.cpp Scopes.cpp Tokens.cpp
    Entries.cpp EnumOperators.cpp Frontend.cpp
    Internals.cpp LowerCall.cpp LowerConstant.cpp LowerDecl.cpp LowerFunction.cpp
    LowerLibrary.cpp LowerLoop.cpp LowerObject.cpp LowerPermutation.cpp
    LowerPlace.cpp LowerStmt.cpp LowerTuple.cpp LowerValue.cpp Names.cpp Scratch.cpp
    Precision.cpp
    Search.cpp Templates.cpp TypeNames.cpp Types.cpp Verbatim.cpp VerbatimCall.cpp
  DEPENDS symflatIR symflatSupport
  PRECOMPILE
    <clang/AST/ASTContext.h> <clang/AST/Attr.h> <clang/AST/DeclTemplate.h>
    <clang/AST/ExprCXX.h> <clang/AST/StmtCXX.h> <clang/Basic/SourceManager.h>
    <clang/Lex/Preprocessor.h>)
