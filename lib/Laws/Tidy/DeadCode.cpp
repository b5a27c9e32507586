//===- DeadCode.cpp - Removes what has no effect --------------------------===//

#include "Analysis/Liveness.h"
#include "Tidy/Tidy.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName DeadStoreLaw{
    "dead-store", "(x := E) = skip, where x is not read again"};

static bool isCode(const Stmt *S) { return !S->is(StmtKind::Comment); }

static bool areSame(const Block &A, const Block &B) {
  auto X = make_filter_range(A, isCode);
  auto Y = make_filter_range(B, isCode);
  return std::equal(
      X.begin(), X.end(), Y.begin(), Y.end(), [](const Stmt *S, const Stmt *T) {
        return S->Kind == T->Kind && S->Target == T->Target &&
               S->Value == T->Value && S->testsLast() == T->testsLast() &&
               areSame(S->Body, T->Body) && areSame(S->Else, T->Else);
      });
}

/// Drops each \p Jump that only goes where the end of \p Statements leads.
static bool dropFinalJumps(Block &Statements, StmtKind Jump) {
  auto Last = find_if(reverse(Statements), isCode);
  if (Last == Statements.rend())
    return false;
  Stmt &S = **Last;
  if (S.is(Jump) && !S.Value && !S.Derived.IsIntact) {
    Statements.erase(std::prev(Last.base()));
    return true;
  }
  if (!S.is(StmtKind::If))
    return false;
  bool Dropped = dropFinalJumps(S.Body, Jump);
  return dropFinalJumps(S.Else, Jump) || Dropped;
}

/// Evaluates the value of \p S for its effects alone.
static Stmt *discard(Context &Ctx, const Stmt &S) {
  return Ctx.make(Stmt{.Kind = StmtKind::Evaluate,
                       .From = S.From,
                       .Value = S.Value,
                       .Written = Form::Discarded});
}

/// Appends what is left of the If \p S. \returns whether a test went.
static bool pruneBranch(Context &Ctx, Stmt &S, Block &Out) {
  // The author may have written it so.
  if (S.Derived.IsIntact && !S.Body.empty() &&
      all_of(concat<Stmt *const>(S.Body, S.Else),
             [](const Stmt *Inner) {
               return Inner->Derived.IsIntact || !isCode(Inner);
             }) &&
      any_of(concat<Stmt *const>(S.Body, S.Else), isCode)) {
    Out.push_back(&S);
    return false;
  }
  if (areSame(S.Body, S.Else)) {
    if (S.Value->effects() != Effect::None)
      Out.push_back(discard(Ctx, S));
    append_range(Out, S.Body);
    return true;
  }
  if (none_of(S.Else, isCode))
    S.Else.clear();
  if (none_of(S.Body, isCode)) {
    S.Value = Ctx.logicalNot(S.Value);
    S.Body = std::exchange(S.Else, {});
    S.Written = Form::Plain;
  }
  Out.push_back(&S);
  return false;
}

/// Adds the stores that liveness leaves alone, if their variable is never read.
static void addUnreadStores(const Function &F, const Memory &Mem,
                            DenseSet<const Stmt *> &Dead) {
  DenseSet<const Variable *> Read;
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachRead(S, [&](const Expr *Place) { Read.insert(storageOf(Place)); });
  });
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.is(StmtKind::Assign) &&
        (!Mem.isCell(S.Target) || S.Held == Hold::Kept) &&
        !Mem.isShared(S.Target) && !Read.contains(storageOf(S.Target)) &&
        S.Target->effects() == Effect::None)
      Dead.insert(&S);
  });
}

void removeDeadCode(Context &Ctx, Function &F, Trace &Log) {
  for (bool Again = true; std::exchange(Again, false);) {
    const Memory Mem(F);
    Liveness Solver(F, Mem);
    DenseSet<const Stmt *> Dead = findDeadStores(Solver, Mem);
    addUnreadStores(F, Mem, Dead);
    dropFinalJumps(F.Body, StmtKind::Return);
    forEachBlock(F.Body, [&](Block &Statements) {
      Block Kept;
      for (Stmt *S : Statements) {
        if (S->is(StmtKind::If)) {
          Again |= pruneBranch(Ctx, *S, Kept);
          continue;
        }
        if (S->is(StmtKind::Loop))
          Again |= dropFinalJumps(S->Body, StmtKind::Continue);
        if (!Dead.contains(S)) {
          Kept.push_back(S);
        } else if (S->Value->effects() != Effect::None) {
          Kept.push_back(discard(Ctx, *S));
        } else {
          // With this address gone, its variable may no longer escape.
          Again |= S->Value->is(Op::Address) || !Mem.isCell(S->Target);
          // A propagated copy is no step of its own: its uses were reported.
          if (S->isFirstStore() && withoutSign(S->Value)->isPlace())
            continue;
          Log.visit(*S);
          Log.report(DeadStoreLaw, [&](const Printer &P) {
            return std::pair(P.print(Move{S->Target, S->Value}),
                             std::string("skip"));
          });
        }
      }
      Statements = std::move(Kept);
    });
  }
}

} // namespace symflat::laws
