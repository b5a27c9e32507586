//===- Jumps.cpp - Turns jumps into structure -----------------------------===//

#include "Prepare/Jumps.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

namespace {
class RegionRemover {
public:
  RegionRemover(Context &Ctx, const Stmt &Region, const Variable *Result)
      : Ctx(Ctx), Region(Region), Result(Result) {}

  /// \p Signals says whether code after \p Statements tests the flag.
  void rewrite(Block &Statements, bool Signals) {
    nestGuards(Statements);
    auto First = find_if(Statements, [&](Stmt *S) { return leaves(S); });
    if (First == Statements.end())
      return;
    Stmt *S = *First;
    Block Rest(First + 1, Statements.end());
    Statements.erase(First + 1, Statements.end());
    if (S->is(StmtKind::Leave)) {
      Statements.pop_back();
      if (Signals)
        Statements.push_back(setFlag(S->From, true));
      return;
    }
    if (S->is(StmtKind::If))
      moveIntoBranches(*S, Rest);
    // Nothing follows a loop that only a jump ends.
    if (S->is(StmtKind::Loop) && evaluateCondition(S->Value) == true &&
        !hasLoopJump(S->Body, StmtKind::Break))
      Rest.clear();
    // "return k" after a loop is the result that holds unless the loop returns.
    if (S->is(StmtKind::Loop) && !Signals && returnsConstant(Rest)) {
      Statements.insert(std::prev(Statements.end(), 1 + loopStarts(Statements)),
                        Rest.front());
      Rest.clear();
    }
    bool Guards =
        any_of(Rest, [](Stmt *R) { return !R->is(StmtKind::Comment); });
    if (S->is(StmtKind::Loop)) {
      rewriteInLoop(S->Body, Signals || Guards);
    } else {
      rewrite(S->Body, Signals || Guards);
      rewrite(S->Else, Signals || Guards);
    }
    if (Guards) {
      rewrite(Rest, Signals);
      Statements.push_back(
          Ctx.branch(S->From, Ctx.logicalNot(flag()), std::move(Rest)));
    }
  }

  Stmt *setFlag(const Origin &From, bool Value) {
    Stmt *Set = Ctx.assign(From, flag(), Ctx.integer(Ctx.truthType(), Value));
    Set->setFirstStore(!Value);
    return Set;
  }

  const Expr *Flag = nullptr;

private:
  const Expr *flag() {
    if (!Flag)
      Flag = Ctx.temporary("done", Ctx.truthType());
    return Flag;
  }

  bool leaves(Stmt *S) const {
    return anyStmt({S}, [&](const Stmt &Inner) {
      return Inner.is(StmtKind::Leave) && Inner.label() == Region.label();
    });
  }

  bool returnsConstant(const Block &Rest) const {
    return Result && Rest.size() > 1 && Rest[0]->is(StmtKind::Assign) &&
           Rest[0]->Target == Ctx.variable(*Result) &&
           Rest[0]->Value->isConstant() && Rest[1]->is(StmtKind::Leave) &&
           leaves(Rest[1]);
  }

  /// How many statements before the last of \p Statements, a loop, go with it:
  /// its comments, and the assignments in its head.
  static size_t loopStarts(const Block &Statements) {
    auto Before = drop_begin(reverse(Statements));
    return find_if(Before,
                   [&](const Stmt *S) {
                     return !S->is(StmtKind::Comment) &&
                            !(S->is(StmtKind::Assign) &&
                              S->From.At.Line ==
                                  Statements.back()->From.At.Line);
                   }) -
           Before.begin();
  }

  static bool isCheapToCopy(const Block &Rest) {
    return count_if(Rest, [](Stmt *S) { return !S->is(StmtKind::Comment); }) <=
               caps::CopiedStatements &&
           all_of(Rest, [](Stmt *S) {
             return S->is(StmtKind::Leave) || S->is(StmtKind::Comment) ||
                    (S->is(StmtKind::Assign) && !S->isFirstStore());
           });
  }

  /// Makes what follows each "if (p) return" its else branch. Starting with the
  /// last moves each statement once.
  void nestGuards(Block &Statements) {
    size_t End = Statements.size(), Links = 0;
    for (size_t I = End; I--;) {
      Stmt &S = *Statements[I];
      if (!S.is(StmtKind::If) || !S.Else.empty() || mayFallThrough(S.Body) ||
          !leaves(&S))
        continue;
      if (S.Written == Form::Plain)
        S.Written = Form::Guard;
      if (Links++ == caps::ChainedGuards) {
        Unchained.insert(Statements[End = I + 1]);
        Links = 1;
      }
      S.Else.assign(Statements.begin() + I + 1, Statements.begin() + End);
      Statements.erase(Statements.begin() + I + 1, Statements.begin() + End);
      End = I + 1;
    }
  }

  void moveIntoBranches(Stmt &If, Block &Rest) {
    if (Rest.empty() || Unchained.contains(Rest.front()))
      return;
    bool Then = mayFallThrough(If.Body);
    bool Else = mayFallThrough(If.Else);
    if (Then && Else && !isCheapToCopy(Rest))
      return;
    if (Then)
      append_range(If.Body, Else ? Ctx.clone(Rest) : Rest);
    if (Else)
      append_range(If.Else, Rest);
    Rest.clear();
  }

  void rewriteInLoop(Block &Statements, bool Signals) {
    Block Out;
    for (Stmt *S : Statements) {
      auto Break = [&] { return Ctx.make(Stmt{StmtKind::Break, S->From}); };
      if (!leaves(S)) {
        Out.push_back(S);
      } else if (S->is(StmtKind::Leave)) {
        if (Signals)
          Out.push_back(setFlag(S->From, true));
        Out.push_back(Break());
      } else {
        rewriteInLoop(S->Body, Signals || S->is(StmtKind::Loop));
        rewriteInLoop(S->Else, Signals);
        Out.push_back(S);
        if (S->is(StmtKind::Loop))
          Out.push_back(Ctx.branch(S->From, flag(), {Break()}));
      }
    }
    Statements = std::move(Out);
  }

  Context &Ctx;
  const Stmt &Region;
  const Variable *Result;
  /// The statements that start a new chain of guards, under the flag.
  DenseSet<const Stmt *> Unchained;
};
} // namespace

void removeRegions(Context &Ctx, Block &Statements,
                   std::vector<const Variable *> &Flags,
                   const Variable *Result) {
  if (Result && !Result->Ty->isIntegral() && !Result->Ty->isFloat())
    Result = nullptr;
  const size_t OldFlags = Flags.size();
  forEachBlock(Statements, [&](Block &Inner) {
    Block Out;
    for (Stmt *S : Inner) {
      if (!S->is(StmtKind::Region)) {
        Out.push_back(S);
        continue;
      }
      RegionRemover Remover(Ctx, *S, Result);
      Remover.rewrite(S->Body, /*Signals=*/false);
      if (Remover.Flag) {
        Flags.push_back(&Remover.Flag->variable());
        Out.push_back(Remover.setFlag(S->From, false));
      }
      append_range(Out, S->Body);
    }
    Inner = std::move(Out);
  });
  // A compiler cannot tell from the flags that every path sets the result.
  if (Result && Flags.size() != OldFlags)
    Statements.insert(Statements.begin(),
                      Ctx.assign(Statements.front()->From,
                                 Ctx.variable(*Result),
                                 Ctx.integer(*Result->Ty, 0)));
}

} // namespace symflat::laws
