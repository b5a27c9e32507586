//===- Coalesce.cpp - Computes a value where it is wanted -----------------===//
//
//     (S(t); x := t) = S(x)
//
// so long as t is a helper's variable that nothing else reads, and S does not
// otherwise touch x. This is what removes the results of inlined calls.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Memory.h"
#include "Tidy/Occurrences.h"
#include "Tidy/Tidy.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

namespace {
class Coalescer {
public:
  Coalescer(Context &Ctx, const Function &F)
      : Ctx(Ctx), Mem(F), Counts(countOccurrences(F.Body)) {}

  void run(Block &Statements) {
    Block Out;
    for (Stmt *S : Statements)
      if (!absorb(Out, *S))
        Out.push_back(S);
    Statements = std::move(Out);
  }

private:
  /// Whether \p S keeps \p Target from being written before it.
  bool interferes(const Stmt &S, const Expr *Target, bool MayRead) const {
    bool Touches = S.is(StmtKind::Break) || S.is(StmtKind::Continue) ||
                   (Mem.isShared(Target) &&
                    (S.is(StmtKind::Return) || runsOutsideCode(S))) ||
                   (S.Target && (Mem.mayOverlap(S.Target, Target) ||
                                 S.Target == rootOf(Target)));
    if (!MayRead)
      forEachRead(S, [&](const Expr *Place) {
        Touches |= Mem.mayOverlap(Place, Target);
      });
    return Touches;
  }

  /// Tries to make \p Before store directly what \p Copy copies.
  bool absorb(const Block &Before, const Stmt &Copy) {
    const Expr *Source = Copy.Value;
    if (!Copy.is(StmtKind::Assign) || !Source->is(Op::Variable) ||
        !Source->variable().isMovable() || Mem.escapes(Source->variable()) ||
        !Mem.isCell(Copy.Target) || &Source->type() != &Copy.Target->type() ||
        Source->type().isPointer() || Source == Copy.Target ||
        !Copy.Comment.empty())
      return false;
    std::vector<Stmt *> Stores;
    unsigned Unseen = Counts[Source].Reads + Counts[Source].Writes - 1;
    for (Stmt *S :
         reverse(ArrayRef(Before).take_back(caps::CoalescingDistance))) {
      bool IsBlocked = anyStmt({S}, [&](const Stmt &Part) {
        bool IsStore = Part.Target == Source;
        if (IsStore)
          Stores.push_back(const_cast<Stmt *>(&Part));
        Unseen -= IsStore;
        // The entry's own variables are the author's to name.
        return (IsStore && !Part.From.Call &&
                !Source->variable().isIntroduced()) ||
               interferes(Part, Copy.Target,
                          /*MayRead=*/&Part == S && IsStore && !Unseen);
      });
      if (IsBlocked)
        return false;
      if (!Unseen) {
        for (Stmt *Store : Stores) {
          Store->Target = Copy.Target;
          Store->setFirstStore(false);
          noteMerged(Ctx, *Store, Copy);
        }
        Counts[Copy.Target].Writes += Stores.size() - 1;
        return true;
      }
    }
    return false;
  }

  Context &Ctx;
  const Memory Mem;
  OccurrenceMap Counts;
};
} // namespace

void coalesceCopies(Context &Ctx, Function &F) {
  Coalescer Worker(Ctx, F);
  forEachBlock(F.Body, [&](Block &Statements) { Worker.run(Statements); });
}

} // namespace symflat::laws
