# Each folder includes only those that are listed before it.
symflat_add_library(Frontend
  SOURCES
    AST/BodyText.cpp AST/Effects.cpp AST/Evaluation.cpp AST/Hazards.cpp AST/Preprocessing.cpp
    AST/Scratch.cpp AST/Search.cpp AST/Shuffles.cpp AST/Tokens.cpp
    Spelling/Accessors.cpp Spelling/Callees.cpp Spelling/EnumOperators.cpp Spelling/Layouts.cpp
    Spelling/Names.cpp Spelling/Scopes.cpp Spelling/TypeNames.cpp Spelling/Types.cpp
    State/Builder.cpp State/CallTree.cpp State/Designators.cpp State/Environment.cpp
    State/Operands.cpp State/Unit.cpp
    Entries/Arguments.cpp Entries/Audiences.cpp
    Entries/CallSites.cpp Entries/Companion.cpp Entries/DeclText.cpp
    Entries/Entries.cpp Entries/Header.cpp Entries/Internals.cpp Entries/Linker.cpp
    Entries/Precision.cpp Entries/Templates.cpp Entries/Unseen.cpp
    Verbatim/AsWritten.cpp Verbatim/CallText.cpp Verbatim/TextBuilder.cpp Verbatim/Verbatim.cpp
    Library/Library.cpp Library/Permutation.cpp Library/Tuple.cpp
    Lower/Calls.cpp Lower/Comments.cpp Lower/Constants.cpp Lower/Declarations.cpp
    Lower/Functions.cpp Lower/Loops.cpp Lower/Objects.cpp Lower/Places.cpp Lower/Statements.cpp
    Lower/Creations.cpp Lower/Optionals.cpp Lower/Switch.cpp Lower/Values.cpp
    CheckSyntax.cpp Demands.cpp Frontend.cpp
  DEPENDS symflatIR symflatSupport
  PRECOMPILE
    <clang/AST/ASTContext.h> <clang/AST/Attr.h> <clang/AST/DeclTemplate.h>
    <clang/AST/ExprCXX.h> <clang/AST/StmtCXX.h> <clang/Basic/SourceManager.h>
    <clang/Lex/Preprocessor.h>)
target_include_directories(symflatFrontend PRIVATE .)
