//===- Unit.cpp - What is known of one file -------------------------------===//

#include "State/Unit.h"

#include "AST/Scratch.h"

using namespace clang;

namespace symflat::frontend {

Unit::Unit(Preprocessor &PP, ASTContext &AST, const Preprocessing &Preprocessed,
           const Request &Wanted, Module &Result)
    : PP(PP), AST(AST), Preprocessed(Preprocessed), Wanted(Wanted),
      Result(Result), Code(AST), Calls(Code), InView(PP),
      Config(PP, Preprocessed) {
  Config.findAliases(*AST.getTranslationUnitDecl());
  Calls.Varies = [this](const FunctionDecl &F) {
    return Config.behaviourVaries(F);
  };
}

ir::Location Unit::locate(SourceLocation At) {
  if (At.isInvalid())
    return {};
  const SourceManager &SM = AST.getSourceManager();
  auto [File, Offset] = SM.getDecomposedLoc(SM.getFileLoc(At));
  const ir::SourceFile *&Copy = Files[File];
  if (!Copy)
    Copy = Result.Ctx->make(
        ir::SourceFile{SM.getBufferName(SM.getLocForStartOfFile(File)).str(),
                       SM.getBufferData(File).str()});
  return {Copy, SM.getLineNumber(File, Offset),
          SM.getColumnNumber(File, Offset)};
}

bool Unit::isScratch(const VarDecl &V) {
  if (!V.hasGlobalStorage())
    return false;
  if (!Scratch) {
    Scratch = findScratch(Code, Calls);
    // Another build may read it where this one does not.
    llvm::StringSet<> Unparsed;
    if (!Scratch->empty())
      for (StringRef Name : Preprocessed.findUnparsedNames())
        Unparsed.insert(Name);
    for (const VarDecl *Static : Code.Statics)
      if (Unparsed.contains(Static->getName()))
        Scratch->erase(Static->getCanonicalDecl());
  }
  return Scratch->contains(V.getCanonicalDecl());
}

bool Unit::isJustRead(const VarDecl &V, const Stmt *Body) {
  auto [Known, IsNew] = NotJustRead.try_emplace(Body);
  if (IsNew)
    Known->second = findNotJustRead(Body);
  return !Known->second.contains(&V);
}

std::optional<llvm::APSInt> Unit::constantInteger(const Expr *E) {
  if (Calls.dependsOnConstantEvaluation(*E))
    return std::nullopt;
  return E->getIntegerConstantExpr(AST);
}

void Unit::noteKeptAsWritten(const Stmt &S) {
  CharSourceRange Text =
      AST.getSourceManager().getExpansionRange(S.getSourceRange());
  if (isKeptAsWritten(Text.getBegin()) && isKeptAsWritten(Text.getEnd()))
    return;
  KeptStatements.erase(KeptStatements.lower_bound(Text.getBegin()),
                       KeptStatements.upper_bound(Text.getEnd()));
  KeptStatements[Text.getBegin()] = Text.getEnd();
}

bool Unit::isKeptAsWritten(SourceLocation At) const {
  At = AST.getSourceManager().getExpansionLoc(At);
  auto Next = KeptStatements.upper_bound(At);
  return Next != KeptStatements.begin() && At <= std::prev(Next)->second;
}

} // namespace symflat::frontend
