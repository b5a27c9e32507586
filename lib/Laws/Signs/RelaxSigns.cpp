//===- RelaxSigns.cpp - Removes the signs that the laws leave -------------===//

#include "Signs/RelaxSigns.h"
#include "Analysis/Liveness.h"
#include "Signs/Simplify.h"
#include "Signs/Webs.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetOperations.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName FlipLaw{
    "negate-variable", "(t := -E; F(t)) = (t := E; F(-t)), where t is local"};

using ZeroSignUses = DenseMap<const Stmt *, ZeroSign>;

/// Whether \p Call is given a number that it could store a result in.
static bool hasOutParameter(const Expr *Call) {
  return any_of(enumerate(Call->operands()), [&](const auto &Operand) {
    const Type *Ty = &Operand.value()->type();
    if (Ty->isPointer() && !Operand.value()->is(Op::Verbatim))
      Ty = Ty->Element;
    else if (!Call->usesAsPlace(Operand.index()))
      return false;
    return Ty->isScalar() || Ty->Leaves || Ty->Kind == TypeKind::Array ||
           Ty->Kind == TypeKind::Void;
  });
}

static bool callsFloatBlindCode(const Stmt &S) {
  return S.Value && S.Value->is(Op::Verbatim) && S.Value->text().IsFloatBlind;
}

/// For the statements under a test such as "(a < k) != (b < k)", the two values
/// that it shows to differ. Their difference is the same whatever the sign of a
/// zero.
static DenseMap<const Stmt *, Move> findUnequal(const Function &F,
                                                const Memory &Mem) {
  DenseMap<const Stmt *, Move> Found;
  forEachStmt(F.Body, [&](Stmt &If) {
    if (!If.is(StmtKind::If) || !If.Value->is(Op::NotEqual))
      return;
    const Expr *A = withoutCast(If.Value->operand(0)),
               *B = withoutCast(If.Value->operand(1));
    if (!A->isComparison() || A->op() != B->op() ||
        A->operand(1) != B->operand(1))
      return;
    for (const Stmt *S : If.Body) {
      bool Changes =
          runsUnknownCode(*S) || !S->Body.empty() || !S->Else.empty();
      if (!Changes)
        Found[S] = {A->operand(0), B->operand(0)};
      forEachRead(If.Value, [&](const Expr *Place) {
        Changes |= S->Target && Mem.mayOverlap(S->Target, Place);
      });
      if (Changes || runsOutsideCode(*S))
        return;
    }
  });
  return Found;
}

/// Finds what becomes of the sign of each statement's value, if that is zero.
static ZeroSignUses findZeroSignUses(const Function &F, const Memory &Mem,
                                     bool Exact) {
  // Later code depends on what outside code has been told.
  constexpr unsigned OutsideMatters = 0;
  // Later code is sensitive to memory that is not a private scalar.
  constexpr unsigned MemoryMatters = 1;
  Liveness Solver(F, Mem);
  Liveness::Set AtExit;
  if (Exact) {
    AtExit = Solver.shared();
    AtExit.set(MemoryMatters);
  }

  ZeroSignUses Uses;
  const DenseMap<const Stmt *, Move> Unequal = findUnequal(F, Mem);
  Solver.solve(AtExit, [&](const Stmt &S, Liveness::Set &Live) {
    bool Feeds = Exact;
    if (S.is(StmtKind::Assign))
      Feeds = Mem.isCell(S.Target)
                  ? Solver.kill(Live, S.Target)
                  : Live.test(MemoryMatters) || !S.Target->type().isScalar();
    // A vector only stores the values that it is given.
    if (accessOf(S.Value) >= Text::Access::Reserve) {
      Feeds = Live.test(MemoryMatters);
    } else if (S.Value && S.Value->effects() != Effect::None) {
      Feeds = Exact || !S.is(StmtKind::Evaluate) ||
              !S.Value->is(Op::Verbatim) || Live.test(OutsideMatters) ||
              hasOutParameter(S.Value);
      if (Feeds)
        Live.set(OutsideMatters);
    }
    if (runsUnknownCode(S) && !callsFloatBlindCode(S)) {
      Live |= Solver.shared();
      Live.set(MemoryMatters);
    }
    bool IsTest = S.is(StmtKind::If) || S.is(StmtKind::Loop);
    Uses[&S] = IsTest  ? ZeroSign::Unseen
               : Feeds ? ZeroSign::FeedsBack
                       : ZeroSign::Leaves;

    std::function<void(const Expr *, ZeroSign)> Mark = [&](const Expr *E,
                                                           ZeroSign Use) {
      if (E->isPlace() && Use == ZeroSign::FeedsBack) {
        Solver.add(Live, E);
        if (Mem.isShared(E) || !E->is(Op::Variable) || !E->type().isScalar())
          Live.set(MemoryMatters);
      }
      if (E->isPlace() && Mem.isShared(E) &&
          (!storageOf(E) ? !Mem.objectOf(E)
                         : storageOf(E)->Kind == Storage::Global))
        Live.set(OutsideMatters);
      const bool IsNotZero = E->is(Op::Subtract) &&
                             is_contained({Move{E->operand(0), E->operand(1)},
                                           Move{E->operand(1), E->operand(0)}},
                                          Unequal.lookup(&S));
      for (auto [I, Operand] : enumerate(E->operands()))
        Mark(Operand,
             E->isPlace() || IsNotZero ||
                     (accessOf(E) != Text::Access::None && Operand->type().Item)
                 ? ZeroSign::Unseen
                 : zeroSignOfOperand(E, I, Use));
    };
    if (S.Value)
      Mark(S.Value, Uses[&S]);
    if (S.Target)
      for (const Expr *Operand : S.Target->operands())
        Mark(Operand, ZeroSign::Unseen);
  });
  return Uses;
}

namespace {
/// Makes local variables hold the negatives of their values, where that helps.
class Flipper {
public:
  Flipper(Context &Ctx, const Function &F, const Memory &Mem,
          const ZeroSignUses &Uses, SignSimplifier &Signs, bool Exact)
      : Ctx(Ctx), Uses(Uses), Signs(Signs) {
    forEachStmt(F.Body, [&](Stmt &S) {
      forEachNode(S, [&](const Expr *Node) {
        if (Node->is(Op::Variable) && Node->variable().isMovable() &&
            !Mem.escapes(Node->variable()) && Node->type().hasSignAlgebra() &&
            (!Exact || Node->type().isFloat()) && !Signs.Zeros.contains(Node))
          if (std::vector<Stmt *> &List = Mentions[Node];
              List.empty() || List.back() != &S)
            List.push_back(&S);
      });
    });
    weigh(F.Body, 1);
  }

  /// The variables that it may flip, and that are given several values.
  DenseSet<const Expr *> findReassigned() const {
    DenseSet<const Expr *> Found;
    for (const auto &[Variable, Statements] : Mentions)
      if (count_if(Statements, [Variable = Variable](const Stmt *S) {
            return S->Target == Variable;
          }) > 1)
        Found.insert(Variable);
    return Found;
  }

  /// A group grows by the best of \p Choices variables at each step.
  void run(unsigned Choices, Trace &Log) {
    Breadth = Choices;
    // A group may gain as a whole, and gain again if one member flips back.
    if (sweep(Log))
      sweep(Log);
  }

private:
  using Group = SmallSetVector<const Expr *, 8>;

  void weigh(const Block &Statements, double Share) {
    for (const Stmt *S : Statements) {
      Shares[S] = Share;
      for (const Block *Part : {&S->Body, &S->Else})
        weigh(*Part, S->is(StmtKind::If) ? Share / 2 : Share);
    }
  }

  bool sweep(Trace &Log) {
    bool FlippedGroup = false;
    for (const auto &[Variable, Statements] : Mentions)
      if (any_of(Statements,
                 [&, Variable = Variable](const Stmt *S) {
                   return S->Target == Variable && isTransformed(*S);
                 }) &&
          any_of(Statements,
                 [](const Stmt *S) { return countNegations(S->Value); }))
        FlippedGroup |= tryFrom(Variable, Log) > 1;
    return FlippedGroup;
  }

  /// Whether the value of \p S comes from a transformation or a helper. Any
  /// other variable keeps the sign that its author gave it.
  static bool isTransformed(const Stmt &S) {
    return !S.Derived.Pending.empty() || S.From.Call ||
           S.Derived.Naming.IsNegated || S.Target->variable().isIntroduced() ||
           (S.Value->is(Op::Negate) && S.Value->operand(0)->isPlace());
  }

  const Expr *flipped(const Expr *E, const Group &Variables) const {
    if (Variables.contains(E))
      return Ctx.negate(E);
    return Ctx.mapOperands(
        E, [&](const Expr *Operand) { return flipped(Operand, Variables); });
  }

  Move flipped(const Stmt &S, const Group &Variables) const {
    const Expr *Value = flipped(S.Value, Variables);
    if (Variables.contains(S.Target))
      return {S.Target, Ctx.negate(Value)};
    return {S.Target ? flipped(S.Target, Variables) : nullptr, Value};
  }

  /// What flipping a group would do.
  struct Forecast {
    /// The negations that go from the text, and from an average run.
    int Gain = 0;
    double GainPerRun = 0;
    SetVector<Stmt *> Affected;
    /// The other variables in the statements that would still have a sign.
    Group Neighbours;
  };

  Forecast forecast(const Group &Variables) {
    Forecast Result;
    for (const Expr *Variable : Variables)
      Result.Affected.insert(Mentions[Variable].begin(),
                             Mentions[Variable].end());
    for (const Stmt *S : Result.Affected) {
      auto [Target, Value] = flipped(*S, Variables);
      Value = Signs.preview(Value, Uses.lookup(S));
      int Saved =
          static_cast<int>(countNegations(S->Value) - countNegations(Value));
      if (Target)
        Saved += static_cast<int>(countNegations(S->Target) -
                                  countNegations(Target));
      Result.Gain += Saved;
      Result.GainPerRun += Saved * Shares.lookup(S);
      if (countNegations(Value))
        forEachNode(*S, [&](const Expr *Node) {
          if (Result.Neighbours.size() < Breadth && Mentions.count(Node) &&
              !Variables.contains(Node) &&
              Mentions[Node].size() <= caps::FlippedMentions)
            Result.Neighbours.insert(Node);
        });
    }
    return Result;
  }

  /// Grows a group from \p Seed along the signs that flipping it would leave.
  /// \returns how many variables it flipped.
  size_t tryFrom(const Expr *Seed, Trace &Log) {
    Group Variables;
    Variables.insert(Seed);
    Forecast Now = forecast(Variables);
    // A sign that every case pays for is not worth two in rare ones.
    while (Now.Gain <= 0 || Now.GainPerRun < 0) {
      if (Now.Neighbours.empty() || Variables.size() == caps::FlippedGroup)
        return 0;
      const Expr *Best = nullptr;
      for (const Expr *Next : Group(Now.Neighbours)) {
        Variables.insert(Next);
        if (Forecast Then = forecast(Variables);
            !Best || Then.Gain > Now.Gain) {
          Now = std::move(Then);
          Best = Next;
        }
        Variables.pop_back();
      }
      Variables.insert(Best);
    }
    commit(Variables, Now.Affected.getArrayRef(), Log);
    return Variables.size();
  }

  void commit(const Group &Variables, ArrayRef<Stmt *> Affected, Trace &Log) {
    Signs.Assumes.IntegerMinimum |=
        any_of(Variables, [](const Expr *V) { return !V->type().isFloat(); });
    for (Stmt *S : Affected) {
      Move After = flipped(*S, Variables);
      Log.visit(*S);
      Log.report(FlipLaw, S->Value, After.Value);
      S->Derived.Naming.IsNegated ^= Variables.contains(S->Target);
      S->Target = After.Target;
      S->Value = Signs.simplify(After.Value, Uses.lookup(S), Log);
      Log.claim(Ctx, *S);
    }
  }

  Context &Ctx;
  const ZeroSignUses &Uses;
  SignSimplifier &Signs;
  MapVector<const Expr *, std::vector<Stmt *>> Mentions;
  /// The share of all runs that reach each statement, if each test is a toss.
  DenseMap<const Stmt *, double> Shares;
  unsigned Breadth = 1;
};
} // namespace

DenseSet<const Expr *> findNamedZeros(const Function &F, const Memory &Mem) {
  DenseSet<const Expr *> Zeros, Others;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.isStore() && S.Target->is(Op::Variable) &&
        S.Target->variable().isMovable() && !Mem.isShared(S.Target))
      (equalsInteger(S.Value, 0) ? Zeros : Others).insert(S.Target);
  });
  set_subtract(Zeros, Others);
  return Zeros;
}

void relaxSigns(Context &Ctx, Function &F, bool Exact, Trace &Log,
                Assumptions &Assumes) {
  const Memory Mem(F);
  const ZeroSignUses Uses = findZeroSignUses(F, Mem, Exact);
  SignSimplifier Signs(Ctx, Exact);
  Signs.Zeros = findNamedZeros(F, Mem);
  forEachStmt(F.Body, [&](Stmt &S) {
    if (!S.Value || S.Derived.IsIntact)
      return;
    Log.visit(S);
    S.Value = Signs.simplify(S.Value, Uses.lookup(&S), Log);
    if (S.Target)
      S.Target = Signs.simplify(S.Target, ZeroSign::Unseen, Log);
    Log.claim(Ctx, S);
  });
  Flipper Whole(Ctx, F, Mem, Uses, Signs, Exact);
  Whole.run(/*Choices=*/1, Log);
  // Cases that share a variable may each need another sign for it.
  if (const DenseSet<const Expr *> Reassigned = Whole.findReassigned();
      !Reassigned.empty() && anyStmt(F.Body, [](const Stmt &S) {
        return S.Value && !S.Derived.IsIntact && countNegations(S.Value);
      })) {
    const auto Owners = splitWebs(Ctx, F, Reassigned, Signs);
    Flipper(Ctx, F, Mem, Uses, Signs, Exact).run(/*Choices=*/4, Log);
    joinWebs(Ctx, F, Owners);
  }
  Assumes |= Signs.Assumes;
}

} // namespace symflat::laws
