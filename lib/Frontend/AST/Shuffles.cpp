//===- Shuffles.cpp - Code that looks like a transformation ---------------===//

#include "AST/Shuffles.h"

using namespace clang;

namespace symflat::frontend {

static bool isObject(const Expr *E) {
  return E->IgnoreParenCasts()->isGLValue();
}

/// Whether \p S assigns one object to another.
static bool isMove(const Stmt *S) {
  const auto *Store = dyn_cast<BinaryOperator>(S);
  return Store && Store->getOpcode() == BO_Assign && isObject(Store->getRHS());
}

bool Shuffles::areIn(const Stmt &S) {
  return anyNode(&S, [&](const Stmt &Node) {
    if (const auto *Sign = dyn_cast<UnaryOperator>(&Node))
      return Sign->getOpcode() == UO_Minus && isObject(Sign->getSubExpr());
    if (const auto *Block = dyn_cast<CompoundStmt>(&Node))
      return std::adjacent_find(Block->body_begin(), Block->body_end(),
                                [](const Stmt *A, const Stmt *B) {
                                  return isMove(A) && isMove(B);
                                }) != Block->body_end();
    const Decl *Named =
        isa<DeclRefExpr>(Node)  ? cast<DeclRefExpr>(Node).getDecl()
        : isa<MemberExpr>(Node) ? cast<MemberExpr>(Node).getMemberDecl()
        : isa<CXXConstructExpr>(Node)
            ? cast<CXXConstructExpr>(Node).getConstructor()
            : nullptr;
    const auto *Callee = dyn_cast_or_null<FunctionDecl>(Named);
    return Callee && areIn(*Callee);
  });
}

bool Shuffles::areIn(const FunctionDecl &F) {
  if (isInSystemHeader(F))
    return isStandard(&F, {"swap", "iter_swap", "rotate", "reverse"});
  const FunctionDecl *Definition = nullptr;
  const Stmt *Body = F.getBody(Definition);
  if (!Body || !Known.try_emplace(Definition, false).second)
    return Known.lookup(Definition);
  bool Found = areIn(*Body);
  return Known[Definition] = Found;
}

} // namespace symflat::frontend
