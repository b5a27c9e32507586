//===- Loops.cpp - The loops and recursions of a lowered program ----------===//

#include "Model/Program.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/CallGraph.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"

using namespace llvm;

namespace symflat::check {

/// The phi of \p Header that \p V is, but for conversions and constant steps.
static PHINode *counterBehind(Value *V, const BasicBlock &Header) {
  while (isa<CastInst>(V) ||
         (isa<BinaryOperator, GetElementPtrInst>(V) &&
          isa<Constant>(cast<Instruction>(V)->getOperand(1))))
    V = cast<Instruction>(V)->getOperand(0);
  auto *Phi = dyn_cast<PHINode>(V);
  return Phi && Phi->getParent() == &Header ? Phi : nullptr;
}

static bool canRepeat(const Instruction &I) {
  const auto *Call = dyn_cast<CallBase>(&I);
  if (!Call || !Call->getCalledFunction())
    return !I.mayHaveSideEffects();
  std::optional<Hook> Which = hookOf(*Call->getCalledFunction());
  return Which == Hook::Check || Which == Hook::Probe ||
         Which == Hook::Relate || Which == Hook::Derive;
}

static LoopFacts factsOf(const Loop &Natural) {
  LoopFacts Facts;
  Facts.Blocks.insert(Natural.block_begin(), Natural.block_end());
  Facts.Place = placeOf(Natural.getStartLoc().get());
  BasicBlock *Header = Natural.getHeader();
  for (BasicBlock *Block : {Header, Natural.getLoopLatch()}) {
    auto *Branch =
        Block ? dyn_cast<BranchInst>(Block->getTerminator()) : nullptr;
    auto *Test = Branch && Branch->isConditional()
                     ? dyn_cast<ICmpInst>(Branch->getCondition())
                     : nullptr;
    for (unsigned Side = 0; Test && Side != 2; ++Side)
      if (PHINode *Phi = counterBehind(Test->getOperand(Side), *Header)) {
        Facts.Test = Test;
        Facts.Counter = Phi;
        Facts.CounterSide = Side;
        Facts.TestsFirst = Block == Header && all_of(*Header, canRepeat);
        return Facts;
      }
  }
  return Facts;
}

void findCycles(Program &P) {
  for (Function &F : *P.IR) {
    SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> BackEdges;
    if (!F.isDeclaration())
      FindFunctionBackedges(F, BackEdges);
    if (BackEdges.empty())
      continue;
    for (auto [Latch, Header] : BackEdges) {
      IRBuilder<> B(const_cast<BasicBlock *>(Latch)->getTerminator());
      callHook(B, Hook::Loop, B.getInt64(P.Repeats.Jumps.size()));
      P.Repeats.Jumps.push_back(Header);
    }
    LoopInfo Nest{DominatorTree(F)};
    for (const Loop *Natural : Nest.getLoopsInPreorder())
      P.Repeats.Loops.try_emplace(Natural->getHeader(), factsOf(*Natural));
  }
  CallGraph Calls(*P.IR);
  for (auto Group = scc_begin(&Calls); !Group.isAtEnd(); ++Group)
    if (Group.hasCycle())
      for (const CallGraphNode *Member : *Group)
        P.Repeats.Recursive.insert(Member->getFunction());
}

} // namespace symflat::check
