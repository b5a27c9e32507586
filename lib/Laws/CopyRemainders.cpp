//===- CopyRemainders.cpp - Transformations that remain in copies ---------===//
//
// In "p = undo(outside(turn(p)))" nothing is ever pending, so the laws have no
// remainder to report. One half alone is no remainder either: it is an argument
// that has been substituted, or a result. This finds the pairs.
//
//===----------------------------------------------------------------------===//

#include "Memory.h"
#include "Passes.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// The variables that hold a transformed copy, with null, and those that hold
/// what outside code made of one, with the call that was given it.
using Givers = DenseMap<const Expr *, const Stmt *>;

/// The position of \p Place among the parts of \p Whole, if it is in one.
static std::optional<int64_t> positionIn(const Type &Whole, const Expr *Place) {
  if (Place->is(Op::Variable) || !Place->isPlace() ||
      &Place->operand(0)->type() != &Whole || !Whole.Leaves)
    return std::nullopt;
  return Place->is(Op::Index) ? evaluateInteger(Place->operand(1))
                              : &Place->member() - Whole.Members.data();
}

/// Whether putting \p Value at \p Position of a \p Whole negates it or moves it
/// from another position.
static bool rearranges(const Type &Whole, int64_t Position, const Expr *Value) {
  return Value->is(Op::Negate)
             ? Value->operand(0)->isPlace()
             : positionIn(Whole, Value).value_or(Position) != Position;
}

/// Calls \p Visit on each place that \p E rearranges to make an aggregate.
static void forEachRearranged(const Expr *E, ExprVisitor Visit) {
  forEachNode(E, [&](const Expr *Node) {
    if (Node->is(Op::Construct))
      for (auto [I, Part] : enumerate(Node->operands()))
        if (rearranges(Node->type(), static_cast<int64_t>(I), Part))
          Visit(withoutSign(Part));
  });
}

static bool storesRearranged(const Stmt &S) {
  if (!S.Target || S.Target->is(Op::Variable) || !S.Target->isPlace())
    return false;
  const Type &Whole = S.Target->operand(0)->type();
  std::optional<int64_t> Position = positionIn(Whole, S.Target);
  return Position && rearranges(Whole, *Position, S.Value);
}

/// Where the transformed copy that \p Call is given went outside, or null.
static const Stmt *findGiven(const Stmt &Call, const Givers &Fed) {
  const Stmt *Given = nullptr;
  forEachRearranged(Call.Value, [&](const Expr *) { Given = &Call; });
  forEachNode(Call.Value, [&](const Expr *Node) {
    if (auto Found = Fed.find(Node); Found != Fed.end())
      Given = Found->second ? Found->second : &Call;
  });
  return Given;
}

std::vector<Diagnostic> findCopyRemainders(const Function &F) {
  std::vector<Diagnostic> Remainders;
  Givers Fed;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (!S.Value)
      return;
    auto Check = [&](const Expr *Source) {
      if (const Stmt *Given = Fed.lookup(rootOf(Source))) {
        Remainders.push_back(
            {Given->From,
             "transformation remains: outside code is given a transformed "
             "copy, and its result is transformed back"});
        Fed.erase(rootOf(Source));
      }
    };
    forEachRearranged(S.Value, Check);
    if (storesRearranged(S)) {
      Check(withoutSign(S.Value));
      if (const Variable *Owner = storageOf(S.Target);
          Owner && Owner->isMovable())
        Fed.try_emplace(rootOf(S.Target), nullptr);
    }
    const Stmt *Given =
        S.Value->is(Op::Verbatim) ? findGiven(S, Fed) : Fed.lookup(S.Value);
    if (!Given)
      return;
    if (S.Target &&
        (S.Target->type().isPointer() || !S.Target->type().isScalar()))
      Fed[rootOf(S.Target)] = Given;
    // A member function may keep it in its object, as an assignment does.
    if (!S.Value->operands().empty() && S.Value->usesAsPlace(0))
      Fed.try_emplace(rootOf(S.Value->operand(0)), Given);
  });
  return Remainders;
}

} // namespace symflat::laws
