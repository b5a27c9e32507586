//===- Branches.cpp - Choosing the next block of a path -------------------===//
//
// A condition such as (a && b) || (c && d) has seven ways through it and only
// two outcomes, and over several conditions the ways multiply. So operands that
// have no effect are evaluated ahead, and only the outcome is decided.
//
//===----------------------------------------------------------------------===//

#include "Proof/Executor.h"

#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace symflat::check {

static bool isCondition(const PHINode &Phi) {
  return Phi.getType()->isIntegerTy(1);
}

/// Whether \p Block belongs to && or ||, and has no effect and no check.
static bool isPlainOperand(const BasicBlock &Block) {
  StringRef Name = Block.getName();
  return (Name.starts_with("land.") || Name.starts_with("lor.")) &&
         isa<BranchInst>(Block.getTerminator()) &&
         all_of(Block.phis(), isCondition) &&
         none_of(Block, [](const Instruction &I) {
           return I.mayHaveSideEffects() ||
                  (isa<CallBase>(I) && !isa<IntrinsicInst>(I));
         });
}

void Executor::addEdges(BranchInst &Branch, const z3::expr &Reached,
                        Registers &R, Edges &Open) {
  z3::expr First = Branch.isConditional() ? R.condition(Branch.getCondition())
                                          : S.L.truth(true);
  std::optional<bool> Known = Search.known(First);
  auto Add = [&](unsigned Index, const z3::expr &Condition) {
    Open.push_back({Branch.getParent(), Branch.getSuccessor(Index),
                    Known ? Reached : S.L.both(Reached, Condition)});
  };
  if (Known != false)
    Add(0, First);
  if (Known != true)
    Add(1, S.L.negation(First));
}

z3::expr Executor::anyTaken(ArrayRef<Edge> Group) {
  z3::expr Any = S.L.truth(false);
  for (const Edge &E : Group)
    Any = S.L.either(Any, E.Taken);
  return Any;
}

/// Sets the phis of the block that all of \p Group lead to. One of them is
/// taken, and they differ in conditions at most.
void Executor::arrive(ArrayRef<Edge> Group, Registers &R) {
  SmallVector<Datum, 4> Incoming;
  for (PHINode &Phi : Group.front().To->phis()) {
    if (Group.size() == 1 || !isCondition(Phi)) {
      Incoming.push_back(
          R.get(Phi.getIncomingValueForBlock(Group.front().From)));
      continue;
    }
    z3::expr Holds = S.L.truth(false);
    for (const Edge &E : Group)
      Holds = S.L.either(
          Holds,
          S.L.both(E.Taken, R.condition(Phi.getIncomingValueForBlock(E.From))));
    Incoming.push_back(Holds);
  }
  for (auto [Phi, Value] : zip(Group.front().To->phis(), Incoming))
    R.set(Phi, std::move(Value));
}

/// Whether \p I is a read that must not be made in vain: of a variable that is
/// compared only if it is ever read, or of an array, which it must lie within.
bool Executor::isCommittingRead(Instruction &I, Registers &R) {
  if (!isa<LoadInst>(I))
    return false;
  unsigned Index =
      regionOf(constantPart(decideTarget(R.integer(I.getOperand(0)))));
  return !partsOf(Index).empty() ||
         (isShared(Index) && Inputs.Objects[Index].Is == Object::Variable &&
          !Inputs.Objects[Index].Public);
}

/// Replaces the edges into \p Block by those out of it, if it can.
bool Executor::lookAhead(BasicBlock &Block, Frame &Current, Edges &Open) {
  Registers &R = Current.Values;
  auto Enters = [&](const Edge &E) { return E.To == &Block; };
  Edges Group(make_filter_range(Open, Enters));
  if (Group.empty())
    return true;
  Instruction &Last = *Block.getTerminator();
  try {
    arrive(Group, R);
    for (Instruction &I :
         make_range(Block.getFirstNonPHIIt(), Last.getIterator())) {
      if (isCommittingRead(I, R))
        return false;
      execute(I, Current);
    }
    addEdges(cast<BranchInst>(Last), anyTaken(Group), R, Open);
  } catch (const PathEnd &) {
    // That ends only the paths which do get here.
    return false;
  }
  erase_if(Open, Enters);
  return true;
}

/// Decides which of \p Open is taken, as far as that makes a difference.
BasicBlock *Executor::takeOne(Edges Open, Registers &R) {
  while (true) {
    const Edge First = Open.front();
    auto Alike = [&](const Edge &E) {
      return E.To == First.To && all_of(E.To->phis(), [&](const PHINode &Phi) {
               return isCondition(Phi) ||
                      Phi.getIncomingValueForBlock(E.From) ==
                          Phi.getIncomingValueForBlock(First.From);
             });
    };
    Edges Group(make_filter_range(Open, Alike));
    if (Group.size() == Open.size() || Search.decide(anyTaken(Group))) {
      arrive(Group, R);
      return First.To;
    }
    erase_if(Open, Alike);
  }
}

SmallVector<Executor::Exit, 2> Executor::exitsOf(BasicBlock &Block,
                                                 Registers &R) {
  Instruction &Last = *Block.getTerminator();
  SmallVector<Exit, 2> Exits;
  if (auto *Switch = dyn_cast<SwitchInst>(&Last)) {
    Sum Selector = R.integer(Switch->getCondition());
    for (const auto &Label : Switch->cases())
      Exits.push_back(
          {Label.getCaseSuccessor(),
           S.Ints.equal(Selector, Label.getCaseValue()->getValue())});
    Exits.push_back({Switch->getDefaultDest(), S.L.truth(true)});
    return Exits;
  }
  auto *Branch = dyn_cast<BranchInst>(&Last);
  if (!Branch)
    unsupported(Twine("uses the instruction ") + Last.getOpcodeName());
  if (Branch->isConditional())
    Exits.push_back(
        {Branch->getSuccessor(0), R.condition(Branch->getCondition())});
  Exits.push_back({Branch->getSuccessor(Exits.size()), S.L.truth(true)});
  return Exits;
}

BasicBlock *Executor::follow(BasicBlock &Block, Frame &Current) {
  Registers &R = Current.Values;
  SmallVector<Exit, 2> Exits = exitsOf(Block, R);
  auto *Branch = dyn_cast<BranchInst>(Block.getTerminator());
  // Clang puts the blocks of one condition in a row, each after those that lead
  // to it.
  BasicBlock *Next = Block.getNextNode();
  if (!Branch || !Next || !isPlainOperand(*Next) ||
      Search.known(Exits.front().Condition)) {
    BasicBlock *To = find_if(Exits, [&](const Exit &Way) {
                       return Search.decide(Way.Condition);
                     })->To;
    arrive(Edge{&Block, To, S.L.truth(true)}, R);
    return To;
  }
  Edges Open;
  addEdges(*Branch, S.L.truth(true), R, Open);
  while (Next && isPlainOperand(*Next) && lookAhead(*Next, Current, Open))
    Next = Next->getNextNode();
  // A loop with this condition depends on the input, whatever is decided.
  ++Search.Decisions;
  return takeOne(std::move(Open), R);
}

} // namespace symflat::check
