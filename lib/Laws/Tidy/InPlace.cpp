//===- InPlace.cpp - Works on a value where it is, and not on a copy ------===//
//
//     (t := x; S(t)) = S(x)
//
// so long as neither is written while the other's value is still needed. This
// is what removes the copies that passing and returning by value make. It is
// the coalescing of a register allocator, with cells for registers.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Liveness.h"
#include "Tidy/Tidy.h"

#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName InPlaceLaw{
    "in-place", "(t := x; S(t)) = S(x), where only one of them is needed"};

/// Whether \p Cell is a variable under a name that the author did not declare.
static bool isNameless(const Expr *Cell, const Memory &Mem) {
  return Cell->is(Op::Variable) && !Mem.escapes(Cell->variable()) &&
         (Cell->variable().isIntroduced() || Cell->variable().IsPart);
}

/// Whether new stores to \p Cell can be written, wherever its copy is used.
static bool canHost(const Expr *Cell, bool IsAssigned) {
  const Variable &Root = rootOf(Cell)->variable();
  if (Root.IsConst || Root.Kind == Storage::Pinned)
    return false;
  // It may be a constant member.
  for (const Expr *Part = Cell; Part->is(Op::Field); Part = Part->operand(0))
    if (Part->operand(0)->type().NeedsInitializer)
      return false;
  if (!storageOf(Cell))
    return IsAssigned && Root.Kind == Storage::Parameter;
  return (IsAssigned || Root.Kind != Storage::Global) &&
         (Root.Ty->isScalar() || Root.Ty->Leaves);
}

/// The copies that give a nameless variable its first value, in order.
static Block findCopies(const Function &F, const Memory &Mem) {
  Block Copies;
  DenseSet<const Expr *> Assigned;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.is(StmtKind::Assign) && Assigned.insert(S.Target).second &&
        S.isFirstStore() && isNameless(S.Target, Mem) && Mem.isCell(S.Value) &&
        &S.Target->type() == &S.Value->type() && !S.Value->type().isPointer() &&
        S.Comment.empty())
      Copies.push_back(&S);
  });
  erase_if(Copies, [&](const Stmt *Copy) {
    return !canHost(Copy->Value, Assigned.contains(Copy->Value));
  });
  return Copies;
}

/// For each cell, the cells that cannot share storage with it.
using Conflicts = DenseMap<const Expr *, DenseSet<const Expr *>>;

static Conflicts findConflicts(const Function &F, const Memory &Mem,
                               ArrayRef<const Expr *> Cells) {
  Liveness Solver(F, Mem, Cells);
  Liveness::Set All;
  for (const Expr *Cell : Cells)
    Solver.add(All, Cell);
  Conflicts Found;
  auto Note = [&](const Liveness::Set &Written, const Liveness::Set &Live,
                  const Expr *Source) {
    for (unsigned Changed : (Written & All))
      for (unsigned Needed : (Live & All))
        if (const Expr *A = Solver.cell(Changed), *B = Solver.cell(Needed);
            A != B && B != Source) {
          Found[A].insert(B);
          Found[B].insert(A);
        }
  };
  Solver.solve(Solver.shared(), [&](const Stmt &S, Liveness::Set &Live) {
    if (S.is(StmtKind::Assign)) {
      Liveness::Set Written;
      Solver.add(Written, S.Target);
      // A copy leaves both with the same value.
      Note(Written, Live, Mem.isCell(S.Target) ? S.Value : nullptr);
      Solver.kill(Live, S.Target);
    }
    forEachRead(S, [&](const Expr *Place) { Solver.add(Live, Place); });
    if (runsOutsideCode(S)) {
      // The call may come before the statement's own reads.
      Note(Solver.shared(), Live, nullptr);
      Live |= Solver.shared();
    }
  });
  return Found;
}

void workInPlace(Context &Ctx, Function &F, Trace &Log) {
  const Memory Mem(F);
  const Block Copies = findCopies(F, Mem);
  if (Copies.empty())
    return;
  SetVector<const Expr *> Cells;
  for (const Stmt *Copy : Copies) {
    Cells.insert(Copy->Target);
    Cells.insert(Copy->Value);
  }
  Conflicts Apart = findConflicts(F, Mem, Cells.getArrayRef());

  DenseMap<const Expr *, const Expr *> Hosts;
  DenseSet<const Expr *> Hosting;
  std::function<const Expr *(const Expr *)> Rename = [&](const Expr *E) {
    const Expr *Host = Hosts.lookup(E);
    return Host ? Host : Ctx.mapOperands(E, Rename);
  };
  for (const Stmt *Copy : Copies) {
    const Expr *Host = Rename(Copy->Value);
    if (Host == Copy->Target || Hosting.contains(Copy->Target) ||
        any_of(Apart[Copy->Target], [&](const Expr *Rival) {
          return Mem.mayOverlap(Rename(Rival), Host);
        }))
      continue;
    Hosts[Copy->Target] = Host;
    Hosting.insert(Host);
    Log.visit(*Copy);
    Log.report(InPlaceLaw, [&](const Printer &P) {
      return std::pair(P.print(Move{Copy->Target, Host}) + "; S(" +
                           P.print(Copy->Target) + ")",
                       "S(" + P.print(Host) + ")");
    });
  }

  forEachBlock(F.Body, [&](Block &Statements) {
    erase_if(Statements, [&](Stmt *S) {
      S->setFirstStore(S->isFirstStore() && !Hosts.contains(S->Target));
      mapExprs(*S, Rename);
      return S->Target && S->Target == S->Value && Mem.isCell(S->Target);
    });
  });
}

} // namespace symflat::laws
