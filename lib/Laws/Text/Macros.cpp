//===- Macros.cpp - Guards the macros that the laws have moved ------------===//
//
// Another build may define a macro as "4 - 1", or give it another type. That is
// harmless in the formula that the author wrote, but not once the macro has
// been negated or has taken a parameter's place.
//
//===----------------------------------------------------------------------===//

#include "Text/Text.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"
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

/// Calls \p Visit on each formula of \p S: its value, and its subscripts.
static void forEachFormula(const Stmt &S, ExprVisitor Visit) {
  if (S.Value)
    Visit(S.Value);
  forEachNode(S, [&](const Expr *Node) {
    if (Node->is(Op::Index))
      Visit(Node->operand(1));
  });
}

void guardMacros(Context &Ctx, Function &F, const Block &Uninlined) {
  using Use = std::tuple<const SourceFile *, unsigned, unsigned, const Expr *>;
  DenseMap<const Type *, const Expr *> Samples;
  auto UseOf = [&](const Stmt &S, const Expr *E) {
    return Use{S.From.At.File, S.From.At.Line, S.From.At.Column,
               formulaOf(Ctx, E, Samples)};
  };
  MapVector<Use, SmallVector<const Premise *>> Unwritten;
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachFormula(S, [&](const Expr *E) {
      if (SmallVector<const Premise *> Typings = typingsIn(E); !Typings.empty())
        Unwritten.try_emplace(UseOf(S, E), std::move(Typings));
    });
  });
  if (Unwritten.empty())
    return;

  SetVector<const Block *> Bodies;
  Bodies.insert(&Uninlined);
  for (size_t I = 0; I != Bodies.size(); ++I)
    forEachStmt(*Bodies[I], [&](Stmt &S) {
      if (S.is(StmtKind::Call))
        Bodies.insert(&S.call().Callee->Body);
      forEachFormula(S, [&](const Expr *E) {
        if (auto *Found = Unwritten.find(UseOf(S, E)); Found != Unwritten.end())
          Found->second.clear();
      });
    });
  for (const auto &Typings : make_second_range(Unwritten))
    append_range(F.Premises, Typings);
}

} // namespace symflat::laws
