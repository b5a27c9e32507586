//===- Jumps.cpp - Turns jumps into structure -----------------------------===//

#include "Jumps.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

namespace {
class RegionRemover {
public:
  RegionRemover(Context &Ctx, const Stmt &Region) : Ctx(Ctx), Region(Region) {}

  /// \p Signals says whether code after \p Statements tests the flag.
  void rewrite(Block &Statements, bool Signals) {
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
    Set->Initializes = !Value;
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
      return Inner.is(StmtKind::Leave) && Inner.Label == Region.Label;
    });
  }

  static bool isCheapToCopy(const Block &Rest) {
    constexpr unsigned Most = 3;
    return count_if(Rest, [](Stmt *S) { return !S->is(StmtKind::Comment); }) <=
               Most &&
           all_of(Rest, [](Stmt *S) {
             return S->is(StmtKind::Leave) || S->is(StmtKind::Comment) ||
                    (S->is(StmtKind::Assign) && !S->Initializes);
           });
  }

  void moveIntoBranches(Stmt &If, Block &Rest) {
    bool Then = mayFallThrough(If.Body);
    bool Else = mayFallThrough(If.Else);
    if (Then && Else && !isCheapToCopy(Rest))
      return;
    if (!Then && If.Else.empty() && If.Written == Form::Plain)
      If.Written = Form::Guard;
    if (Then)
      append_range(If.Body, Else ? Ctx.clone(Rest) : Rest);
    if (Else)
      append_range(If.Else, Rest);
    Rest.clear();
  }

  void rewriteInLoop(Block &Statements, bool Signals) {
    Block Result;
    for (Stmt *S : Statements) {
      auto Break = [&] { return Ctx.make(Stmt{StmtKind::Break, S->From}); };
      if (!leaves(S)) {
        Result.push_back(S);
      } else if (S->is(StmtKind::Leave)) {
        if (Signals)
          Result.push_back(setFlag(S->From, true));
        Result.push_back(Break());
      } else {
        rewriteInLoop(S->Body, Signals || S->is(StmtKind::Loop));
        rewriteInLoop(S->Else, Signals);
        Result.push_back(S);
        if (S->is(StmtKind::Loop))
          Result.push_back(Ctx.branch(S->From, flag(), {Break()}));
      }
    }
    Statements = std::move(Result);
  }

  Context &Ctx;
  const Stmt &Region;
};
} // namespace

void removeRegions(Context &Ctx, Block &Statements,
                   std::vector<const Variable *> &Flags) {
  forEachBlock(Statements, [&](Block &Inner) {
    Block Result;
    for (Stmt *S : Inner) {
      if (!S->is(StmtKind::Region)) {
        Result.push_back(S);
        continue;
      }
      RegionRemover Remover(Ctx, *S);
      Remover.rewrite(S->Body, /*Signals=*/false);
      if (Remover.Flag) {
        Flags.push_back(&Remover.Flag->variable());
        Result.push_back(Remover.setFlag(S->From, false));
      }
      append_range(Result, S->Body);
    }
    Inner = std::move(Result);
  });
}

} // namespace symflat::laws
