//===- Locals.cpp - Which local a name means ------------------------------===//

#include "AST/Locals.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/SourceManager.h"

using namespace clang;

namespace symflat::frontend {

Locals::Locals(const FunctionDecl &F)
    : SM(F.getASTContext().getSourceManager()) {
  // A lambda sees the variables of the functions around it.
  SmallVector<const FunctionDecl *, 2> Nest;
  for (const DeclContext *Around = &F; Around; Around = Around->getParent())
    if (const auto *Outer = dyn_cast<FunctionDecl>(Around);
        Outer && Outer->hasBody())
      Nest.push_back(Outer);
  for (const FunctionDecl *Next : llvm::reverse(Nest)) {
    for (const ParmVarDecl *Parameter : Next->parameters())
      add(*Parameter, Next->getBody()->getEndLoc());
    visit(Next->getBody(), {});
  }
}

void Locals::add(const ValueDecl &D, SourceLocation End) {
  if (D.getIdentifier())
    ByName[D.getName()].push_back(
        {&D, SM.getExpansionLoc(D.getLocation()), SM.getExpansionLoc(End)});
}

void Locals::visit(const Stmt *S, SourceLocation End) {
  if (!S)
    return;
  if (const auto *Lambda = dyn_cast<LambdaExpr>(S)) {
    for (const LambdaCapture &Capture : Lambda->captures())
      if (Lambda->isInitCapture(&Capture))
        add(*Capture.getCapturedVar(), Lambda->getEndLoc());
    return;
  }
  if (isa<CompoundStmt, IfStmt, SwitchStmt, ForStmt, CXXForRangeStmt,
          WhileStmt>(S))
    End = S->getEndLoc();
  if (const auto *Declaration = dyn_cast<DeclStmt>(S))
    for (const Decl *D : Declaration->decls()) {
      if (const auto *Parts = dyn_cast<DecompositionDecl>(D))
        for (const BindingDecl *Part : Parts->bindings())
          add(*Part, End);
      else if (const auto *V = dyn_cast<VarDecl>(D))
        add(*V, End);
    }
  for (const Stmt *Child : S->children())
    visit(Child, End);
}

const ValueDecl *Locals::find(StringRef Name, SourceLocation At) const {
  auto Namesakes = ByName.find(Name);
  if (Namesakes == ByName.end())
    return nullptr;
  for (const Scope &Next : llvm::reverse(Namesakes->second))
    if (Next.Begin <= At && At <= Next.End)
      return Next.Declared;
  return nullptr;
}

} // namespace symflat::frontend
