//===- Returns.cpp - Gives a helper's early returns back to the entry -----===//
//
// Inlining turns "if (!hit(...)) return false;" into a result that is set, a
// flag that skips the rest of the helper, and a test. Where setting the result
// decides everything up to a return, law (e) takes that way out into the
// branch:
//
//     (if b then r := k; if r = k then return; S)
//       = (if b then (r := k; return); if r = k then return; S)
//
// The paths that go on then have nothing left to join.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Memory.h"
#include "Analysis/Transformations.h"
#include "Prepare/Prepare.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName EarlyReturnLaw{
    "early-return", "(if b then S1 else S2; S3) = (if b then (S1; S3) else "
                    "(S2; S3)), where S1 decides that S3 returns"};

namespace {
class ReturnThreader {
public:
  ReturnThreader(Context &Ctx, const Function &F, Trace &Log)
      : Ctx(Ctx), F(F), Log(Log) {}

  void run(Block &Statements, Stmt *Owner) {
    Stack.push_back({&Statements, 0, Owner});
    for (size_t I = 0; I < Statements.size(); ++I) {
      Stmt &S = *Statements[I];
      Stack.back().Next = I + 1;
      run(S.Body, &S);
      if (!S.is(StmtKind::Loop))
        run(S.Else, &S);
      if (!Owner || !S.is(StmtKind::Assign) || S.isFirstStore() ||
          !setsFlag(S) || !S.Value->isConstant() || isPureChoice(*Owner))
        continue;
      std::optional<Block> WayOut = follow(S);
      if (!WayOut)
        continue;
      Log.visit(S);
      Log.report(EarlyReturnLaw, [&](const Printer &P) {
        std::string Set = P.print(Move{S.Target, S.Value});
        return std::pair(Set + "; ...", Set + "; return");
      });
      Statements.resize(I + 1);
      append_range(Statements, Ctx.clone(*WayOut));
      Log.claim(Ctx, *Statements.back());
      break;
    }
    Stack.pop_back();
  }

private:
  /// A place in a block, and the statement that the block belongs to.
  struct Position {
    const Block *Statements;
    size_t Next;
    const Stmt *Owner;
  };

  /// Whether the Assign \p S is to a flag of inlining's, or is a helper's. The
  /// entry's own flags stay as the author wrote them.
  bool setsFlag(const Stmt &S) const {
    if (!S.Target->is(Op::Variable) || !S.Target->type().isIntegral())
      return false;
    const Variable &Flag = S.Target->variable();
    return (S.From.Call ? Flag.isMovable()
                        : Flag.isIntroduced() &&
                              (!S.From.Text || S.From.Text->HasCall)) &&
           !Mem.escapes(Flag);
  }

  /// Whether \p S is an "&&", "||" or "?:" whose helpers only compute. It has
  /// nothing to join, and reads better put together again.
  static bool isPureChoice(Stmt &S) {
    return !anyStmt({&S}, [](const Stmt &Part) {
      if (Part.is(StmtKind::If))
        return Part.Written != Form::Expression;
      if (!Part.is(StmtKind::Assign))
        return !Part.is(StmtKind::Comment);
      const Variable *Target = storageOf(Part.Target);
      return !Target || !Target->isIntroduced();
    });
  }

  /// Whether \p S only moves values about, and so costs nothing to copy.
  static bool onlyMoves(const Stmt &S) {
    return S.is(StmtKind::Comment) ||
           (S.is(StmtKind::Assign) && isAtom(S.Value) &&
            S.Value->effects() == Effect::None) ||
           (S.is(StmtKind::If) && S.Value->effects() == Effect::None);
  }

  /// The statements that run from \p Start to a return, if they are few, only
  /// move values, and \p Start decides a test or, from a loop, the result.
  std::optional<Block> follow(const Stmt &Start) const {
    SmallVector<Position, 8> Inner;
    size_t Outer = Stack.size();
    SmallDenseMap<const Expr *, const Expr *> Known = {
        {Start.Target, Start.Value}};
    auto ValueOf = [&](const Expr *Place) {
      const Expr *Value = Known.lookup(Place);
      return Value ? Value : Place;
    };
    Block Copied;
    bool Decided = false, Breaks = false, LeftLoop = false;
    for (unsigned Steps = 0; Steps != caps::ThreadedStatements; ++Steps) {
      if (Inner.empty() && !Outer) {
        Copied.push_back(Ctx.make(Stmt{StmtKind::Return, Start.From}));
        return Decided && F.ReturnType->Kind == TypeKind::Void
                   ? std::optional(Copied)
                   : std::nullopt;
      }
      if (Inner.empty())
        Inner.push_back(Stack[--Outer]);
      Position &At = Inner.back();
      if (Breaks || At.Next == At.Statements->size()) {
        if (At.Owner && !At.Owner->is(StmtKind::If) &&
            (At.Owner->is(StmtKind::Scope) || !std::exchange(Breaks, false)))
          return std::nullopt;
        Inner.pop_back();
        continue;
      }
      Stmt *S = (*At.Statements)[At.Next++];
      const Expr *Value =
          S->Value ? Ctx.substitute(S->Value, ValueOf) : nullptr;
      if (std::optional<bool> Truth =
              S->is(StmtKind::If) ? evaluateCondition(Value) : std::nullopt) {
        Inner.push_back({*Truth ? &S->Body : &S->Else, 0, S});
        Decided = true;
      } else if (S->is(StmtKind::Break)) {
        Breaks = LeftLoop = true;
      } else if (S->is(StmtKind::Return) &&
                 (!Value || Value->effects() == Effect::None)) {
        Copied.push_back(S);
        Decided |= LeftLoop && Value && Value->isConstant();
        return Decided ? std::optional(Copied) : std::nullopt;
      } else if (anyStmt({S}, [&](const Stmt &Part) {
                   return !onlyMoves(Part) ||
                          ++Steps >= caps::ThreadedStatements;
                 })) {
        return std::nullopt;
      } else if (!S->is(StmtKind::Comment)) {
        forEachStmt({Copied.emplace_back(S)},
                    [&](Stmt &Part) { Known.erase(Part.Target); });
        if (S->is(StmtKind::Assign) && S->Target->is(Op::Variable) &&
            S->Target->variable().isMovable() &&
            !Mem.escapes(S->Target->variable()) && Value->isConstant())
          Known[S->Target] = Value;
      }
      if (Steps >= caps::ThreadedStatements)
        break;
    }
    return std::nullopt;
  }

  Context &Ctx;
  const Function &F;
  const Memory Mem{F};
  Trace &Log;
  std::vector<Position> Stack;
};
} // namespace

void threadReturns(Context &Ctx, Function &F, Trace &Log) {
  ReturnThreader(Ctx, F, Log).run(F.Body, nullptr);
}

} // namespace symflat::laws
