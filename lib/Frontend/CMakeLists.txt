# Each folder includes only those that are listed before it.
symflat_add_library(Frontend
  SOURCES
    AST/BodyText.cpp AST/Conditionals.cpp AST/Configuration.cpp AST/ConfigurationReader.cpp
    AST/Effects.cpp AST/Evaluation.cpp AST/Hazards.cpp AST/Labels.cpp AST/Locals.cpp
    AST/Preprocessing.cpp AST/Scratch.cpp AST/Search.cpp AST/Shuffles.cpp AST/Tokens.cpp
    Spelling/Accessors.cpp Spelling/Callees.cpp Spelling/EnumOperators.cpp Spelling/Layouts.cpp
    Spelling/Names.cpp Spelling/Scopes.cpp Spelling/TypeNames.cpp Spelling/Types.cpp
    State/Builder.cpp State/CallTree.cpp State/Designators.cpp State/Environment.cpp
    State/Operands.cpp State/Unit.cpp
    Entries/Arguments.cpp Entries/Audiences.cpp
    Entries/CallSites.cpp Entries/Companion.cpp Entries/DeclText.cpp
    Entries/DirectedCopies.cpp Entries/DirectedText.cpp Entries/Directions.cpp
    Entries/Entries.cpp Entries/Header.cpp Entries/Internals.cpp Entries/Linker.cpp
    Entries/Precision.cpp Entries/Templates.cpp Entries/Unseen.cpp
    Text/Passages.cpp Text/Phrases.cpp Text/Premises.cpp Text/TypePremises.cpp Text/Vocabulary.cpp
    Verbatim/AsWritten.cpp Verbatim/Behaviour.cpp Verbatim/CallText.cpp
    Verbatim/Containers.cpp Verbatim/TextBuilder.cpp
    Verbatim/Unparsed.cpp Verbatim/Verbatim.cpp
    Library/Library.cpp Library/Permutation.cpp Library/Tuple.cpp
    Lower/Algorithms.cpp Lower/Calls.cpp Lower/Constants.cpp Lower/Declarations.cpp
    Lower/Functions.cpp Lower/LoopMaker.cpp Lower/Loops.cpp Lower/Objects.cpp Lower/Places.cpp
    Lower/Statements.cpp
    Lower/Creations.cpp Lower/Directives.cpp Lower/Gotos.cpp Lower/Optionals.cpp Lower/Sequence.cpp
    Lower/Switch.cpp Lower/Values.cpp Lower/Vectors.cpp
    CheckSyntax.cpp Demands.cpp Frontend.cpp
  DEPENDS symflatIR symflatSupport
  PRECOMPILE
    <clang/AST/ASTContext.h> <clang/AST/Attr.h> <clang/AST/DeclTemplate.h>
    <clang/AST/ExprCXX.h> <clang/AST/StmtCXX.h> <clang/Basic/SourceManager.h>
    <clang/Lex/Preprocessor.h>)
target_include_directories(symflatFrontend PRIVATE .)
