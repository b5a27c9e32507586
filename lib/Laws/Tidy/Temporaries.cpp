//===- Temporaries.cpp - Puts expressions together again ------------------===//
//
// Lowering and inlining take every expression apart, so that each call is a
// statement. This undoes that wherever the order of effects allows.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Memory.h"
#include "Tidy/Occurrences.h"
#include "Tidy/Tidy.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

void noteMerged(Context &Ctx, Stmt &S, const Stmt &Other) {
  std::vector<unsigned> Steps = Other.Derived.Steps.vec();
  append_range(Steps, S.Derived.Steps);
  S.Derived.Steps = Ctx.save<unsigned>(Steps);
  SmallVector<const Passage *> All(S.Derived.Merged);
  auto Add = [&](const Passage *P) {
    if (P && P != S.From.Text && All.size() < caps::MergedPassages &&
        !is_contained(All, P))
      All.push_back(P);
  };
  auto AddAll = [&](const Stmt &Part) {
    Add(Part.From.Text);
    for_each(Part.Derived.Merged, Add);
  };
  AddAll(Other);
  forEachStmt(Other.Body, AddAll);
  forEachStmt(Other.Else, AddAll);
  if (All.size() != S.Derived.Merged.size())
    S.Derived.Merged = Ctx.save<const Passage *>(All);
}

namespace {
class Merger {
public:
  Merger(Context &Ctx, const Function &F, bool MergeEffects, bool WithinCalls)
      : Ctx(Ctx), Mem(F), MergeEffects(MergeEffects), WithinCalls(WithinCalls),
        Counts(countOccurrences(F.Body)) {
    // The one read of "t = t" is no place to put a value.
    forEachStmt(F.Body, [&](Stmt &S) {
      if (S.Target == S.Value && S.Target && S.Target->is(Op::Variable))
        ++Counts[S.Target].Reads;
      if (S.Derived.Naming.IsNeedless)
        Nameless.insert(S.Target);
    });
  }

  void run(Block &Statements) {
    Block Out;
    for (Stmt *S : Statements) {
      if (S->is(StmtKind::Loop))
        restoreLoopTest(*S);
      bool Absorbed = false;
      while (!Absorbed && S->Value && !S->is(StmtKind::Loop)) {
        auto Previous = find_if(
            reverse(Out), [](Stmt *P) { return !P->is(StmtKind::Comment); });
        if (Previous == Out.rend() ||
            (WithinCalls && (*Previous)->From.Call != S->From.Call))
          break;
        Absorbed = sinkIntoBranches(**Previous, *S);
        if (Absorbed || !merge(**Previous, *S))
          break;
        Out.erase(std::prev(Previous.base()));
      }
      if (!Absorbed && S->Value && !S->is(StmtKind::Loop))
        mergeParts(Out, *S);
      if (!Absorbed)
        Out.push_back(S);
    }
    Statements = std::move(Out);
  }

private:
  bool isReadOnce(const Expr *E) const {
    return E && E->is(Op::Variable) &&
           (E->variable().isIntroduced() || Nameless.contains(E)) &&
           !Mem.escapes(E->variable()) && Counts.lookup(E).Reads == 1;
  }

  bool readsShared(const Expr *E, bool AsPlace = false) const {
    bool Found = false;
    auto Check = [&](const Expr *Place) { Found |= Mem.isShared(Place); };
    AsPlace ? forEachReadInPlace(E, Check) : forEachRead(E, Check);
    return Found;
  }

  /// Whether \p Value and \p Other may be evaluated in either order.
  bool commutes(const Expr *Value, const Expr *Other, bool AsPlace) const {
    if (Value->effects() != Effect::None && Other->effects() != Effect::None)
      return false;
    return !(Value->effects() == Effect::Outside &&
             readsShared(Other, AsPlace)) &&
           !(Other->effects() == Effect::Outside && readsShared(Value));
  }

  /// Whether \p Value may be evaluated where \p Variable stands in \p E.
  bool fits(const Expr *E, const Expr *Variable, const Expr *Value) const {
    if (E == Variable)
      return true;
    bool HasEffects = Value->effects() != Effect::None;
    if (E->is(Op::Verbatim) && E->text().IsInterleaved &&
        (HasEffects || readsShared(Value)))
      return false;
    bool IsSequenced =
        E->is(Op::LogicalAnd) || E->is(Op::LogicalOr) || E->is(Op::Select);
    for (auto [I, Operand] : enumerate(E->operands())) {
      if (!mentions(Operand, Variable)) {
        if (!commutes(Value, Operand, E->usesAsPlace(I)))
          return false;
      } else if (!fits(Operand, Variable, Value) ||
                 (IsSequenced && I != 0 && HasEffects)) {
        return false;
      } else if (IsSequenced) {
        break;
      }
    }
    return true;
  }

  const Expr *choose(const Expr *Test, const Expr *Then, const Expr *Else) {
    const Type &Ty = Then->type();
    auto Is = [](const Expr *E, int Value) { return equalsInteger(E, Value); };
    auto Typed = [&](const Expr *Truth) {
      return &Truth->type() == &Ty ? Truth
                                   : Ctx.operation(Op::Convert, Ty, Truth);
    };
    auto Logical = [&](Op O, bool Sense, const Expr *Other) {
      return Typed(Ctx.operation(O, Ctx.truthType(),
                                 {Sense ? Test : Ctx.logicalNot(Test), Other}));
    };
    if (&Ty == &Ctx.truthType() || Ty.Kind == TypeKind::Bool) {
      if (Is(Then, 1) && Is(Else, 0) && Test->isTruthValue())
        return Typed(Test);
      if (Then->isTruthValue() && !Then->isConstant() &&
          (Is(Else, 0) || Is(Else, 1)))
        return Is(Else, 0) ? Logical(Op::LogicalAnd, true, Then)
                           : Logical(Op::LogicalOr, false, Then);
      if (Else->isTruthValue() && !Else->isConstant() &&
          (Is(Then, 0) || Is(Then, 1)))
        return Is(Then, 1) ? Logical(Op::LogicalOr, true, Else)
                           : Logical(Op::LogicalAnd, false, Else);
    }
    return Ctx.operation(Op::Select, Ty, {Test, Then, Else});
  }

  /// The variable that \p S does nothing but assign, and the value. Counts the
  /// assignments in \p Writes.
  Move asAssignment(const Stmt &S, unsigned &Writes) {
    if (S.is(StmtKind::Assign) &&
        (MergeEffects || S.Value->effects() == Effect::None)) {
      ++Writes;
      return {S.Target, S.Value};
    }
    if (!S.is(StmtKind::If) || S.Body.size() != 1 || S.Else.size() != 1 ||
        Writes >= caps::MergedArms || isDirective(S))
      return {};
    Move Then = asAssignment(*S.Body[0], Writes);
    Move Else = Then.Target ? asAssignment(*S.Else[0], Writes) : Move{};
    if (!isReadOnce(Else.Target) || Then.Target != Else.Target ||
        !Then.Target->type().isScalar())
      return {};
    return {Then.Target, choose(S.Value, Then.Value, Else.Value)};
  }

  /// "t = E; S(t)" becomes "S(E)".
  bool merge(const Stmt &Definition, Stmt &S) {
    unsigned Writes = 0;
    auto [Variable, Value] = asAssignment(Definition, Writes);
    if (!isReadOnce(Variable) || Counts.lookup(Variable).Writes != Writes)
      return false;
    bool InValue = mentions(S.Value, Variable);
    // The value of an assignment is evaluated before its target.
    if (InValue ? !fits(S.Value, Variable, Value) ||
                      (S.Target && !commutes(Value, S.Target, /*AsPlace=*/true))
                : !mentions(S.Target, Variable) ||
                      !fits(S.Target, Variable, Value) ||
                      !commutes(Value, S.Value, false))
      return false;
    const Expr *&Use = InValue ? S.Value : S.Target;

    Use = Ctx.replace(Use, Variable, Value);
    noteMerged(Ctx, S, Definition);
    return true;
  }

  /// The parts of a struct are computed side by side, so one of them is merged
  /// past the others. They are the last statements of \p Before.
  void mergeParts(Block &Before, Stmt &S) {
    SmallVector<const Expr *> Passed;
    for (size_t I = Before.size();
         I-- && Passed.size() < caps::CoalescingDistance;) {
      const Stmt &Part = *Before[I];
      if (!Part.is(StmtKind::Assign) || !Part.Target->is(Op::Variable) ||
          Mem.isShared(Part.Target) || Part.Value->effects() != Effect::None)
        return;
      if (Nameless.contains(Part.Target) &&
          none_of(Passed,
                  [&](const Expr *V) { return mentions(Part.Value, V); }) &&
          merge(Part, S))
        Before.erase(Before.begin() + I);
      else
        Passed.push_back(Part.Target);
    }
  }

  /// Collects the assignments to \p Variable that each path of \p S ends with.
  static bool findFinalAssignments(Stmt &S, const Expr *Variable,
                                   std::vector<Stmt *> &Found) {
    if (S.is(StmtKind::Assign) && S.Target == Variable)
      return Found.push_back(&S), true;
    if (!S.is(StmtKind::If))
      return !mayFallThrough({&S});
    return all_of(std::array{&S.Body, &S.Else}, [&](Block *Branch) {
      return !Branch->empty() &&
             findFinalAssignments(*Branch->back(), Variable, Found);
    });
  }

  /// Law (e) for a result: "if (b) r = E else r = F; return r" returns twice.
  bool sinkIntoBranches(Stmt &If, const Stmt &S) {
    bool IsSimple = S.is(StmtKind::Return) ||
                    (S.is(StmtKind::Assign) && Mem.isCell(S.Target));
    std::vector<Stmt *> Ends;
    if (!If.is(StmtKind::If) || If.Written == Form::Expression || !IsSimple ||
        !isReadOnce(S.Value) || !findFinalAssignments(If, S.Value, Ends) ||
        Ends.size() != Counts.lookup(S.Value).Writes)
      return false;
    for (Stmt *End : Ends) {
      End->Kind = S.Kind;
      End->Target = S.Target;
      End->setFirstStore(false);
      noteMerged(Ctx, *End, S);
    }
    if (S.Target)
      Counts[S.Target].Writes += Ends.size() - 1;
    return true;
  }

  /// "while (true) { if (!c) break; S }" becomes "while (c) S".
  void restoreLoopTest(Stmt &Loop) {
    if (evaluateCondition(Loop.Value) != true || Loop.testsLast() ||
        Loop.Body.empty())
      return;
    const Stmt &First = *Loop.Body.front();
    if (!First.is(StmtKind::If) || !First.Else.empty() ||
        First.Body.size() != 1 || !First.Body[0]->is(StmtKind::Break) ||
        First.Written != Form::Expression)
      return;
    Loop.Value = Ctx.logicalNot(First.Value);
    Loop.Body.erase(Loop.Body.begin());
  }

  Context &Ctx;
  const Memory Mem;
  bool MergeEffects, WithinCalls;
  OccurrenceMap Counts;
  DenseSet<const Expr *> Nameless;
};
} // namespace

void mergeTemporaries(Context &Ctx, Function &F, bool MergeEffects,
                      bool WithinCalls) {
  Merger Worker(Ctx, F, MergeEffects, WithinCalls);
  forEachBlock(F.Body, [&](Block &Statements) { Worker.run(Statements); });
}

} // namespace symflat::laws
