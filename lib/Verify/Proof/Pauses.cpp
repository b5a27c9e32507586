//===- Pauses.cpp - Looking at a paused executor, and changing it ---------===//

#include "Proof/Executor.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace symflat::check {

static SmallVector<Value *> namesAt(const Pause &At) {
  auto *Where = const_cast<Value *>(At.Where);
  if (auto *Header = dyn_cast<BasicBlock>(Where))
    return to_vector_of<Value *>(make_pointer_range(Header->phis()));
  return to_vector_of<Value *>(
      make_pointer_range(cast<Function>(Where)->args()));
}

static Datum datumOf(Symbols &S, Carried &Register) {
  if (Register.Type->isIntegerTy(1))
    return S.Ints.less(0, S.assemble(Register.Value, 1));
  return std::move(Register.Value);
}

std::vector<Carried> Executor::carried(const Pause &At) {
  Frame &Current = Stack.back();
  std::vector<Carried> All;
  if (At.Is != Pause::LeavesRecursion)
    for (Value *Name : namesAt(At))
      All.push_back({Name->getType(), Current.Values.bytes(Name)});
  else if (Value *Result = cast<ReturnInst>(*Current.Next).getReturnValue())
    All.push_back({Result->getType(), Current.Values.bytes(Result)});
  return All;
}

void Executor::setCarried(const Pause &At, std::vector<Carried> New) {
  for (auto [Name, Value] : zip_equal(namesAt(At), New))
    Stack.back().Values.set(*Name, datumOf(S, Value));
}

void Executor::skipCall(std::vector<Carried> Result) {
  Stack.back().Result = Result.empty() ? Cells() : datumOf(S, Result[0]);
  leave();
}

std::optional<std::pair<Sum, Sum>> Executor::peek(const LoopFacts &Loop) {
  if (!Loop.TestsFirst)
    return std::nullopt;
  Frame &Current = Stack.back();
  execute(*Loop.Test->getParent(), Current);
  auto Operand = [&](Value *V) {
    Sum Plain = Current.Values.integer(V);
    return V->getType()->isPointerTy() && !isa<Constant>(Loop.limit())
               ? decideTarget(Plain)
               : Plain;
  };
  Sum Counted = Operand(Loop.counted());
  return std::pair(Counted, Operand(Loop.limit()));
}

bool Executor::sampleRound(const LoopFacts &Loop, ArraySample &Arrays) {
  SaveAndRestore Sampling(Sample, &Arrays);
  size_t Depth = Stack.size();
  const BasicBlock *Header = Stack.back().Next->getParent();
  while (Stack.size() > Depth ||
         Loop.Blocks.contains(Stack.back().Next->getParent()))
    if (std::optional<Pause> At = step())
      return Stack.size() == Depth && At == Pause{Pause::RepeatsLoop, Header};
  return false;
}

} // namespace symflat::check
