//===- AsWritten.cpp - Keeps a statement of the entry as it is ------------===//
//
// The text goes into the output unchanged, so every local that it names has to
// keep its name, type and scope too. Such a local is *pinned*: its declaration
// is kept as written in turn. To the laws, the statement is an outside call
// that can reach them all.
//
//===----------------------------------------------------------------------===//

#include "AST/BodyText.h"
#include "Verbatim/Verbatim.h"

#include "clang/AST/StmtCXX.h"

#include "llvm/ADT/SetVector.h"

using namespace clang;

namespace symflat::frontend {

/// Whether control can enter or leave \p S by a label or a jump of an outer
/// statement.
static bool hasOuterJump(const Stmt *S, bool InLoop = false,
                         bool InSwitch = false) {
  if (!S || isa<LambdaExpr>(S))
    return false;
  if (isa<BreakStmt>(S)      ? !InLoop && !InSwitch
      : isa<ContinueStmt>(S) ? !InLoop
                             : isa<SwitchCase>(S) && !InSwitch)
    return true;
  InLoop |= isa<ForStmt, WhileStmt, DoStmt, CXXForRangeStmt>(S);
  InSwitch |= isa<SwitchStmt>(S);
  return llvm::any_of(S->children(), [&](const Stmt *Child) {
    return hasOuterJump(Child, InLoop, InSwitch);
  });
}

/// The text of \p S with its semicolon; nothing if it is only part of a macro.
static std::string textOf(const Stmt &S, const ASTContext &AST) {
  const SourceManager &SM = AST.getSourceManager();
  CharSourceRange Range = Lexer::makeFileCharRange(
      CharSourceRange::getTokenRange(S.getSourceRange()), SM,
      AST.getLangOpts());
  if (Range.isInvalid() ||
      (S.getBeginLoc().isMacroID() &&
       SM.getExpansionLoc(S.getBeginLoc()) != Range.getBegin()))
    return "";
  std::string Text =
      withPlainLineEnds(Lexer::getSourceText(Range, SM, AST.getLangOpts()));
  const Stmt *Last = &S;
  while (isa<IfStmt, ForStmt, WhileStmt, CXXForRangeStmt, SwitchStmt,
             SwitchCase, AttributedStmt>(Last))
    Last = to_vector(Last->children()).back();
  // A declaration has its own semicolon, unless it is a condition.
  bool IsClosed = isa<DeclStmt>(Last)
                      ? StringRef(Text).ends_with(";")
                      : isa<CompoundStmt, NullStmt, CXXTryStmt>(Last);
  return IsClosed ? Text : Text + ";";
}

/// Whether a second copy of \p S would not share all its state with the first.
/// A new type, a lambda's too, gives templates new static variables.
static bool isUnique(const Stmt &S) {
  return anyNode(&S, [](const Stmt &Node) {
    const auto *Declaration = dyn_cast<DeclStmt>(&Node);
    return isa<LambdaExpr, AsmStmt>(Node) ||
           (Declaration &&
            llvm::any_of(Declaration->decls(), [](const Decl *D) {
              const auto *V = dyn_cast<VarDecl>(D);
              return V ? V->isStaticLocal() : isa<TagDecl>(D);
            }));
  });
}

/// Whether \p S does nothing but return a copy of a variable.
static bool returnsVariable(const Stmt &S) {
  const auto *Return = dyn_cast<ReturnStmt>(&S);
  return Return && Return->getRetValue() &&
         isa<DeclRefExpr>(Return->getRetValue()->IgnoreUnlessSpelledInSource());
}

/// Whether \p S runs a function of the author's, which could transform.
static bool runsHelper(const Stmt &S) {
  auto IsHelper = [](const FunctionDecl *F) {
    return F && F->hasBody() && F->isUserProvided() && !isInSystemHeader(*F);
  };
  return anyNode(&S, [&](const Stmt &Node) {
    if (const auto *Made = dyn_cast<CXXConstructExpr>(&Node))
      return IsHelper(Made->getConstructor());
    if (const auto *Call = dyn_cast<CallExpr>(&Node))
      return IsHelper(Call->getDirectCallee());
    const auto *Name = dyn_cast<DeclRefExpr>(&Node);
    return Name && IsHelper(Name->getDecl()->getAsFunction());
  });
}

bool keepAsWritten(Builder &Build, Environment &Env, const Stmt &S) {
  CallTree &Tree = Build.Tree;
  std::string Written = textOf(S, Build.AST);
  if (Written.empty() || hasOuterJump(&S))
    return false;
  const Obstacle Why = *Build.takeFailure();
  const SourceManager &SM = Build.AST.getSourceManager();
  ir::Text Kept{.Pieces = {Written},
                .Binds = ir::Precedence::Comma,
                .Effects = ir::Effect::Outside,
                .IsInterleaved = true,
                .IsStatement = true,
                .Declares = isa<DeclStmt>(S),
                .IsUnique = isUnique(S),
                .NeverReturns = isa<ReturnStmt>(S)};
  llvm::SetVector<const ir::Expr *> Mentioned;
  for (const Reference &Use : referencesIn(S)) {
    const NamedDecl &D = *Use.Target;
    if (!isa<VarDecl, BindingDecl>(D) ||
        SM.isPointWithin(D.getLocation(), S.getBeginLoc(), S.getEndLoc()))
      continue;
    if (isa<ParmVarDecl>(D))
      Kept.Parameters.push_back(D.getNameAsString());
    else if (D.getDeclContext() == &Build.Source ||
             (isa<VarDecl>(D) && Tree.File.isScratch(cast<VarDecl>(D))))
      Tree.pin(D);
    const ir::Expr *Place =
        isa<ParmVarDecl>(D) ? Tree.Places.lookup(&D) : nullptr;
    if (Place && Place->is(ir::Op::Variable))
      Mentioned.insert(Place);
  }

  const auto *Declaration = dyn_cast<DeclStmt>(&S);
  if (Declaration) {
    for (const Decl *D : Declaration->decls()) {
      const auto *V = dyn_cast<VarDecl>(D);
      if (!V || V->hasExternalStorage())
        continue;
      Tree.pin(*V);
      if (const auto *Parts = dyn_cast<DecompositionDecl>(V))
        llvm::for_each(Parts->bindings(), [&](const BindingDecl *Part) {
          Tree.Places.erase(Part);
        });
      else if (const ir::Expr *Own = Env.bind(*V, ir::Storage::Pinned);
               V->isReferenced())
        Mentioned.insert(Own);
    }
  }
  Kept.Holes.assign(Mentioned.size(), {ir::Text::Use::Mention});
  Kept.Pieces.resize(Mentioned.size() + 1);

  // The text may rely on the local names of types and namespaces.
  Tree.Pinned.insert(&Build.Source);
  Tree.KeptAnyStatement = true;
  Tree.File.noteKeptAsWritten(S);

  const ir::Text &Made = *Build.Ctx.make(std::move(Kept));
  Build.emit(
      {.Kind = ir::StmtKind::Evaluate,
       .Value = Build.Ctx.verbatim(Made, Tree.Typing.get(Build.AST.VoidTy),
                                   Mentioned.getArrayRef())});
  // A plain declaration or return hides no transformation.
  if ((!(Declaration || returnsVariable(S)) || runsHelper(S)) &&
      Tree.isWorthRemark(S))
    Tree.File.Result.Kept[&Made] = {
        Build.Here,
        "statement is kept as written because " + Why.Reason,
        {{Tree.File.locate(Why.At), "the cause is here"}}};
  return true;
}

} // namespace symflat::frontend
