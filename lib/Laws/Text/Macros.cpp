//===- Macros.cpp - Guards the macros that the laws have moved ------------===//
//
// Another build may define a macro as "4 - 1", or give it another type. That is
// harmless in the formula that the author wrote, but not once the macro has
// been negated or has taken a parameter's place.
//
//===----------------------------------------------------------------------===//

#include "Text/Text.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Stands for the way in which \p E computes, whichever places it reads.
static const Expr *formulaOf(Context &Ctx, const Expr *E,
                             DenseMap<const Type *, const Expr *> &Samples) {
  if (E->isPlace())
    return Samples.try_emplace(&E->type(), E).first->second;
  return Ctx.mapOperands(
      E, [&](const Expr *Operand) { return formulaOf(Ctx, Operand, Samples); });
}

/// The premises of the macros in \p E.
static SmallVector<const Premise *> typingsIn(const Expr *E) {
  SmallVector<const Premise *> Found;
  forEachNode(E, [&](const Expr *Node) {
    if (Node->is(Op::Verbatim) && Node->text().Typing)
      Found.push_back(Node->text().Typing);
  });
  return Found;
}

void guardMacros(Context &Ctx, Function &F, const Block &Uninlined) {
  using Use = std::tuple<const SourceFile *, unsigned, unsigned, const Expr *>;
  DenseMap<const Type *, const Expr *> Samples;
  auto ForEachUse = [&](const Stmt &S, auto Visit) {
    auto Add = [&](const Expr *E) {
      if (E && !typingsIn(E).empty())
        Visit(E, Use{S.From.At.File, S.From.At.Line, S.From.At.Column,
                     formulaOf(Ctx, E, Samples)});
    };
    Add(S.Value);
    forEachNode(S, [&](const Expr *Node) {
      if (Node->is(Op::Index))
        Add(Node->operand(1));
    });
  };

  DenseSet<Use> Written;
  SetVector<const Block *> Bodies;
  Bodies.insert(&Uninlined);
  for (size_t I = 0; I != Bodies.size(); ++I)
    forEachStmt(*Bodies[I], [&](Stmt &S) {
      if (S.is(StmtKind::Call))
        Bodies.insert(&S.call().Callee->Body);
      ForEachUse(S, [&](const Expr *, const Use &As) { Written.insert(As); });
    });
  forEachStmt(F.Body, [&](Stmt &S) {
    ForEachUse(S, [&](const Expr *E, const Use &As) {
      if (!Written.contains(As))
        append_range(F.Premises, typingsIn(E));
    });
  });
}

} // namespace symflat::laws
