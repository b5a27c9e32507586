//===- Flow.cpp - Abstract interpretation of a body -----------------------===//

#include "Arrays/Ranges/Flow.h"

#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

LastUses::LastUses(const Block &Body) {
  struct Use {
    /// The loops around the first use.
    SmallVector<const Stmt *, 2> Loops;
    const Stmt *Last = nullptr;
  };
  MapVector<const Expr *, Use> All;
  SmallVector<const Stmt *, 2> Loops;
  std::function<void(const Block &)> Scan = [&](const Block &Statements) {
    for (const Stmt *S : Statements) {
      if (S->is(StmtKind::Loop))
        Loops.push_back(S);
      forEachNode(*S, [&](const Expr *Node) {
        if (!Node->is(Op::Variable) || !Node->variable().isMovable())
          return;
        Use &Known = All[Node];
        if (!Known.Last && S->isFirstStore())
          Known.Loops = Loops;
        // A loop that began after the variable has further rounds.
        const auto *Later = std::ranges::mismatch(Loops, Known.Loops).in1;
        Known.Last = Later == Loops.end() ? S : *Later;
      });
      Scan(S->Body);
      Scan(S->Else);
      if (S->is(StmtKind::Loop))
        Loops.pop_back();
    }
  };
  Scan(Body);
  for (const auto &[Local, Known] : All)
    Ends[Known.Last].push_back(Local);
}

void LastUses::keep(const Expr *Term) {
  for (auto &Dead : make_second_range(Ends))
    erase(Dead, Term);
}

RangeSurvey::RangeSurvey(Buffers &World, Interest Also)
    : Flow(World.F.Body), Also(std::move(Also)) {
  Ranges Start(World);
  run(World.F.Body, Start);
  if (gaveUp())
    States.clear();
  IsComplete = true;
}

size_t RangeSurvey::intercept(ArrayRef<Stmt *> Rest, Ranges &Now) {
  if (!IsComplete && (Rest[0]->is(StmtKind::Loop) || (Also && Also(*Rest[0]))))
    States.insert_or_assign(Rest[0], Now);
  return 0;
}

const Ranges *RangeSurvey::before(const Stmt &S) const {
  auto Found = States.find(&S);
  return Found == States.end() ? nullptr : &Found->second;
}

} // namespace symflat::laws
