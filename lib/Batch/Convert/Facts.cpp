//===- Facts.cpp - What the tests on a path have shown --------------------===//

#include "Convert/Facts.h"

#include "symflat/IR/Limits.h"

using namespace llvm;

namespace symflat::batch {

void Facts::assume(Ref Condition) {
  // The parts of a long conjunction would only push each other out.
  SmallVector<Ref> Open = {Condition};
  for (size_t Added = 0; !Open.empty() && Added != caps::KernelFacts;) {
    Ref Next = Open.pop_back_val();
    if (holds(Next))
      continue;
    if (Holding.size() == caps::KernelFacts)
      Holding.erase(Holding.begin());
    Holding.push_back(Next);
    ++Added;
    if (Next.is(Kind::And) && !Next.isNegated())
      append_range(Open, reverse(Next->Operands));
  }
}

void Facts::intersect(const Facts &Other) {
  std::erase_if(Holding, [&](Ref Fact) { return !Other.holds(Fact); });
}

std::optional<bool> Facts::decide(Ref Condition) const {
  if (Condition.isTrue() || holds(Condition))
    return true;
  if (Condition.isFalse() || holds(~Condition))
    return false;
  return std::nullopt;
}

Ref Facts::resolve(Ref Value) const {
  while (Value.is(Kind::Select)) {
    std::optional<bool> Holds = decide(Value->Operands[0]);
    if (!Holds)
      break;
    Value = Value.arm(*Holds);
  }
  return Value;
}

/// Whether a fact about \p A is known to fail for \p B, so that the two cannot
/// be equal numbers.
bool Facts::tellApart(Graph &G, Ref A, Ref B) const {
  auto Replace = [&](Ref Side) {
    return Side == A ? B : Side == -A ? -B : Side;
  };
  return any_of(Holding, [&](Ref Fact) {
    if (Fact->What < Kind::Less || Fact->What > Kind::Equal)
      return false;
    Ref Left = Replace(Fact->Operands[0]), Right = Replace(Fact->Operands[1]);
    // An equal number is no NaN.
    Ref ForB = Left == Right ? G.truth(!Fact.is(Kind::Less))
                             : G.compare(Fact->What, Left, Right);
    bool IsAboutA = Left != Fact->Operands[0] || Right != Fact->Operands[1];
    return IsAboutA && decide(ForB) == Fact.isNegated();
  });
}

bool Facts::excludeZero(Graph &G, Ref Value) const {
  if (tellApart(G, Value, G.constant(0)))
    return true;
  if (!Value.is(Kind::Add))
    return false;
  // Underflow is gradual, so only equal numbers have a difference of zero.
  Ref A = Value->Operands[0], B = -Value->Operands[1];
  return tellApart(G, A, B) || tellApart(G, B, A);
}

} // namespace symflat::batch
