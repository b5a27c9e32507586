//===- CopyRemainders.cpp - Transformations that remain in copies ---------===//
//
// In "p = undo(outside(turn(p)))" nothing is ever pending, so the laws have no
// remainder to report. One half alone is no remainder either: it is an argument
// that has been substituted, or a result. This finds the pairs.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Memory.h"
#include "Analysis/Transformations.h"
#include "Report/Report.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Maps a variable that holds a transformed copy to null, and one that holds
/// what outside code made of such a copy to the call that was given it.
using Givers = DenseMap<const Expr *, const Stmt *>;

/// Calls \p Visit on each place that \p E rearranges to make an aggregate.
static void forEachRearranged(const Expr *E, ExprVisitor Visit) {
  forEachNode(E, [&](const Expr *Node) {
    if (Node->is(Op::Construct))
      for (auto [I, Part] : enumerate(Node->operands()))
        if (rearranges(Node->type(), static_cast<int64_t>(I), Part))
          Visit(withoutSign(Part));
  });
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
            {Given->From, accessOf(Given->Value) == Text::Access::None
                              ? "transformation remains: outside code is given "
                                "a transformed "
                                "copy, and its result is transformed back"
                              : "transformation remains: a vector is filled "
                                "with transformed "
                                "copies, which are transformed back"});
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
