//===- Views.cpp - What the source's names stand for ----------------------===//
//
// A transformation reaches a statement in two ways: as the pending assignment,
// and by arguments that were permuted or negated on the way to its helper. A
// view is both together, from the names that the statement's author saw to the
// cells of the output.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Memory.h"
#include "Names/Names.h"
#include "SignedPermutation.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

bool mirrorsAny(ArrayRef<Move> View) {
  return any_of(View, [](const Move &M) { return M.Value->is(Op::Negate); });
}

namespace {
class ViewFinder {
public:
  ViewFinder(Context &Ctx, const DenseSet<const Stmt *> &Dead)
      : Ctx(Ctx), Dead(Dead) {}

  /// What holds from one statement to the next, but not after their block.
  struct State {
    /// The transformed copies that authors made in locals, and in which call.
    SmallVector<std::pair<const Frame *, Move>, 0> Copies;
    /// The last statement to get a view, if that still holds.
    const Stmt *Last = nullptr;
  };

  void run(const Block &Statements, State Now) {
    for (Stmt *S : Statements) {
      if (S->is(StmtKind::Comment))
        continue;
      bool IsSame =
          Now.Last && Now.Last->From.Call == S->From.Call &&
          Now.Last->Derived.Pending.data() == S->Derived.Pending.data();
      S->Derived.View = IsSame ? Now.Last->Derived.View : viewAt(*S, Now);
      Now.Last = S;
      if (S->is(StmtKind::Assign))
        noteStore(*S, Now);
      if (!S->Body.empty())
        run(S->Body, Now);
      if (!S->Else.empty())
        run(S->Else, Now);
    }
  }

private:
  /// The signed cell that \p Value is a copy of, or \p Value itself.
  const Expr *originOf(const Expr *Value) const {
    const Expr *Origin = Origins.lookup(withoutSign(Value));
    return Origin ? SignedCell::of(Value).signing(Ctx, Origin) : Value;
  }

  void noteStore(const Stmt &S, State &Now) {
    const Variable *Owner = storageOf(S.Target);
    if (!Owner || !Owner->isMovable() || !S.isFirstStore())
      return;
    if (!withoutSign(S.Value)->isPlace() ||
        (!Owner->isIntroduced() && !Dead.contains(&S)))
      return void(Origins.erase(S.Target));
    const Expr *Origin = originOf(S.Value);
    Origins[S.Target] = Origin;
    std::optional<int> To = axisOf(S.Target, 3);
    std::optional<int> From = axisOf(withoutSign(Origin), 3);
    if (Owner->isIntroduced() ||
        !(Origin->is(Op::Negate) || (To && From && To != From)))
      return;
    if (Now.Copies.size() == caps::AggregateScalars)
      Now.Copies.erase(Now.Copies.begin());
    // A helper's result is stored by the helper, but named by its caller.
    Now.Copies.push_back(
        {Owner->Declaration ? nullptr : S.From.Call, {S.Target, Origin}});
    Now.Last = nullptr;
  }

  /// The cells of the parameters of \p Call, and the logical ones they are.
  const Assignment &cellsOf(const Frame &Call) {
    auto [Entry, IsNew] = Parameters.try_emplace(&Call);
    for (Move M : IsNew ? Call.Arguments : ArrayRef<Move>()) {
      // This is what lowering calls a parameter that has no name.
      if (M.Target->variable().Name == "value")
        continue;
      if (M.Target->type().isPointer())
        M = {Ctx.dereference(M.Target), Ctx.dereference(M.Value)};
      const Type &Ty = M.Target->type();
      if (M.Value->isPlace() && &Ty == &M.Value->type() &&
          (Ty.isScalar() || Ty.Leaves))
        for (auto [Own, Given] :
             zip_equal(Ctx.leaves(M.Target), Ctx.leaves(M.Value)))
          Entry->second.push_back({Own, Given});
    }
    return Entry->second;
  }

  ArrayRef<Move> viewAt(const Stmt &S, const State &Now) {
    const ArrayRef<Move> Pending = S.Derived.Pending.size() > caps::ViewedCells
                                       ? ArrayRef<Move>()
                                       : S.Derived.Pending;
    Assignment View;
    SmallDenseSet<const Expr *, 16> Passed;
    if (S.From.Call)
      for (auto [Own, Given] :
           ArrayRef(cellsOf(*S.From.Call)).take_front(caps::ViewedCells)) {
        const Move *Moved = find_if(Pending, [Given = Given](const Move &M) {
          return M.Target == Given;
        });
        View.push_back(
            {Own, originOf(Moved == Pending.end() ? Given : Moved->Value)});
        Passed.insert(Given);
      }
    // A helper also sees members, globals and captures.
    for (const Move &M : Pending)
      if (const Variable *Owner = storageOf(M.Target);
          !Passed.contains(M.Target) && !(Owner && Owner->isIntroduced()))
        View.push_back({M.Target, originOf(M.Value)});
    for (const auto &[Call, Copy] : Now.Copies)
      if (Call == S.From.Call &&
          none_of(View, [Cell = Copy.Target](const Move &M) {
            return M.Target == Cell;
          }))
        View.push_back(Copy);
    // A call goes on with its old view once an inner one has returned.
    ArrayRef<Move> &Known = Latest[S.From.Call];
    if (Known != ArrayRef(View))
      Known = Ctx.save<Move>(View);
    return Known;
  }

  Context &Ctx;
  const DenseSet<const Stmt *> &Dead;
  /// The cell that each copy was made of. Cases share their variables, but each
  /// stores one before it uses it.
  DenseMap<const Expr *, const Expr *> Origins;
  DenseMap<const Frame *, Assignment> Parameters;
  DenseMap<const Frame *, ArrayRef<Move>> Latest;
};
} // namespace

void findViews(Context &Ctx, Function &F, const DenseSet<const Stmt *> &Dead) {
  ViewFinder(Ctx, Dead).run(F.Body, {});
}

} // namespace symflat::laws
