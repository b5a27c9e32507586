//===- Provenance.cpp - Where in the code two runs differ -----------------===//
//
// The trace of a run is replayed, not on numbers but on where they come from.
// Each value has the line that computed it, which copies and negations pass on,
// and a hash of its formula with the sign pulled out. So a test is known by the
// question that it asks, however a version spells that.
//
//===----------------------------------------------------------------------===//

#include "Run/Provenance.h"
#include "Run/NativeCode.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace symflat::check {

/// How far ahead in one run a test of the other is looked for.
static constexpr size_t TestsAhead = 64;

namespace {

struct Origin {
  size_t Formula = 0;
  /// For a condition, whether it is the formula's opposite.
  bool Negated = false;
  bool Varies = false;
  /// Where it was computed, or else where it was last moved.
  const DILocation *Where = nullptr;
  bool IsComputed = false;
};

/// What a register or some memory holds, by offset.
using Origins = std::map<uint64_t, Origin>;

struct Test {
  Origin Condition;
  const DILocation *Where;
  /// The number of the successor that was taken.
  unsigned Outcome;
  bool IsSwitch;
};

class Replay {
public:
  /// Stops once \p Until events of the run have happened.
  Replay(const Runner &Run, size_t Until)
      : Run(Run), Events(ArrayRef(Run.Trace).take_front(Until)),
        Layout(Run.program().IR->getDataLayout()) {
    if (!Events.empty())
      call({});
  }

  const DILocation *placeOf(Address At) const {
    auto Found = Memory.find(At);
    return Found == Memory.end() ? nullptr : Found->second.Where;
  }

  /// Those whose outcomes depend on the input.
  std::vector<Test> Tests;
  /// The latest outside call.
  const DILocation *LastCall = nullptr;

private:
  using Registers = DenseMap<const Value *, Origins>;

  Origins call(ArrayRef<Origins> Arguments);
  Origins execute(const Instruction &I, const Registers &R);
  void forgetPermutation();
  void followHook(const CallInst &Call);
  std::optional<Event> take(Event::Kind Is);
  Origins read(Address At, uint64_t Size) const;
  void write(Address At, uint64_t Size, const Origins &New);

  const Runner &Run;
  ArrayRef<Event> Events;
  const DataLayout &Layout;
  Origins Memory;
  /// What the stores of the current call have replaced, by address.
  Origins Replaced;
};

} // namespace

static Origins slice(const Origins &From, uint64_t Begin, uint64_t Size) {
  Origins Part;
  for (auto It = From.lower_bound(Begin);
       It != From.end() && It->first - Begin < Size; ++It)
    Part.emplace(It->first - Begin, It->second);
  return Part;
}

static Origins moved(Origins All, const Instruction &By) {
  if (isUsersCode(By) && By.getDebugLoc().getLine())
    for (Origin &Each : make_second_range(All))
      Each.Where = Each.IsComputed ? Each.Where : By.getDebugLoc().get();
  return All;
}

static Origins originsOf(const Value *V,
                         const DenseMap<const Value *, Origins> &R) {
  Origin Known;
  if (const auto *Integer = dyn_cast<ConstantInt>(V))
    Known = {hash_value(Integer->getValue().abs().getLimitedValue()),
             Integer->isNegative()};
  else if (const auto *Float = dyn_cast<ConstantFP>(V))
    Known = {hash_value(abs(Float->getValue())), Float->isNegative()};
  else if (!isa<Constant>(V))
    return R.lookup(V);
  return {{0, Known}};
}

static bool isNegation(const Instruction &I) {
  const auto *Left = dyn_cast<Constant>(I.getOperand(0));
  return I.getOpcode() == Instruction::FNeg ||
         (I.getOpcode() == Instruction::Sub && Left && Left->isNullValue());
}

/// A formula that is the same for `A op B`, `B op A` and `-A op -B`.
static Origin symmetric(unsigned Operation, Origin A, Origin B) {
  if (A.Formula > B.Formula)
    std::swap(A, B);
  return {hash_combine(Operation, A.Formula, B.Formula, A.Negated != B.Negated),
          A.Negated};
}

static Origin comparison(const CmpInst &I, Origin A, Origin B) {
  CmpInst::Predicate Relation = I.getPredicate();
  if (I.isFPPredicate())
    Relation = I.getOrderedPredicate();
  bool IsUnequal =
      Relation == CmpInst::ICMP_NE || Relation == CmpInst::FCMP_ONE;
  if (I.isEquality()) {
    // A condition that went through an integer is still itself.
    const auto *Right = dyn_cast<ConstantInt>(I.getOperand(1));
    if (Right && Right->isZero())
      return {A.Formula, A.Negated == IsUnequal};
    return {symmetric(Instruction::ICmp, A, B).Formula, IsUnequal};
  }
  // All are put as A < B, or as its opposite.
  bool IsGreater = I.isFPPredicate()
                       ? bool(Relation & CmpInst::FCMP_OGT)
                       : ICmpInst::isGT(Relation) || ICmpInst::isGE(Relation);
  if (IsGreater != I.isNonStrictPredicate())
    std::swap(A, B);
  B.Negated = !B.Negated;
  Origin Gap = symmetric(Instruction::Add, A, B);
  return {hash_combine(Gap.Formula, Gap.Negated), I.isNonStrictPredicate()};
}

static Origin computed(const Instruction &I, MutableArrayRef<Origin> From) {
  Origin Result;
  switch (I.getOpcode()) {
  case Instruction::Sub:
  case Instruction::FSub:
    From[1].Negated = !From[1].Negated;
    [[fallthrough]];
  case Instruction::Add:
  case Instruction::FAdd:
    Result = symmetric(Instruction::Add, From[0], From[1]);
    break;
  case Instruction::Mul:
  case Instruction::FMul:
    Result = {From[0].Formula * From[1].Formula + 1,
              From[0].Negated != From[1].Negated};
    break;
  case Instruction::SDiv:
  case Instruction::FDiv:
    Result = {hash_combine(From[0].Formula, From[1].Formula),
              From[0].Negated != From[1].Negated};
    break;
  case Instruction::ICmp:
  case Instruction::FCmp:
    Result = comparison(cast<CmpInst>(I), From[0], From[1]);
    break;
  default:
    Result.Formula = I.getOpcode();
    for (const Origin &Each : From)
      Result.Formula = hash_combine(Result.Formula, Each.Formula, Each.Negated);
  }
  Result.Varies = any_of(From, std::mem_fn(&Origin::Varies));
  Result.IsComputed = isUsersCode(I) && I.getDebugLoc().getLine();
  Result.Where = Result.IsComputed ? I.getDebugLoc().get() : nullptr;
  return Result;
}

std::optional<Event> Replay::take(Event::Kind Is) {
  if (Events.empty() || Events.front().Is != Is)
    return std::nullopt;
  return std::exchange(Events, Events.drop_front()).front();
}

Origins Replay::read(Address At, uint64_t Size) const {
  Origins Found = slice(Memory, At, Size);
  // What nothing has written is an input, or else a constant.
  Found.try_emplace(0, Origin{.Formula = hash_value(At),
                              .Varies = Run.isShared(regionOf(At))});
  return Found;
}

void Replay::write(Address At, uint64_t Size, const Origins &New) {
  Memory.erase(Memory.lower_bound(At), Memory.lower_bound(At + Size));
  for (const auto &[Offset, Each] : New)
    Memory.emplace(At + Offset, Each);
}

void Replay::followHook(const CallInst &Call) {
  if (hookOf(*Call.getCalledFunction()) == Hook::Outside && !Events.empty())
    LastCall = Call.getDebugLoc();
  while (true) {
    if (std::optional<Event> Copy = take(Event::Copies)) {
      Origins Parts = slice(Memory, Copy->From, Copy->Size);
      // An input is known by its address, wherever it is copied to.
      for (uint64_t Offset = 0; Offset < Copy->Size && Offset < 256; ++Offset)
        if (Run.isShared(regionOf(Copy->From)))
          Parts.try_emplace(Offset, read(Copy->From + Offset, 1).at(0));
      write(Copy->At, Copy->Size, moved(Parts, Call));
    } else if (std::optional<Event> Set = take(Event::Sets)) {
      Origin New{hash_value(Set->From), false, bool(Set->From)};
      write(Set->At, Set->Size, moved({{0, New}}, Call));
    } else if (take(Event::Begins)) {
      Memory.clear();
      Tests.clear();
    } else if (!take(Event::Calls)) {
      return;
    }
  }
}

/// A call that only exchanged and negated values is not where they come from.
void Replay::forgetPermutation() {
  std::map<size_t, Origin> ByFormula;
  for (const Origin &Old : make_second_range(Replaced))
    ByFormula.emplace(Old.Formula, Old);
  Origins Restored;
  for (Address At : make_first_range(Replaced)) {
    auto Now = Memory.find(At);
    auto Source = Now == Memory.end() ? ByFormula.end()
                                      : ByFormula.find(Now->second.Formula);
    if (Source == ByFormula.end())
      return;
    Restored.insert(std::pair(At, Source->second));
  }
  for (const auto &[At, Old] : Restored)
    if (Old.Where)
      Memory[At].Where = Old.Where;
}

Origins Replay::execute(const Instruction &I, const Registers &R) {
  SmallVector<Origins, 3> Operands;
  const auto *Call = dyn_cast<CallInst>(&I);
  for (const Value *Operand : Call ? Call->args() : I.operands())
    Operands.push_back(originsOf(Operand, R));
  if (isa<LoadInst, StoreInst>(I)) {
    std::optional<Event> Access = take(Event::Accesses);
    if (Access && isa<StoreInst>(I)) {
      Replaced.try_emplace(Access->At, read(Access->At, 1).at(0));
      write(Access->At, Access->Size, moved(Operands[0], I));
    }
    return Access && isa<LoadInst>(I) ? moved(read(Access->At, Access->Size), I)
                                      : Origins();
  }
  if (const Function *Callee = Call ? Call->getCalledFunction() : nullptr) {
    if (!Callee->isDeclaration()) {
      SaveAndRestore OfCaller(Replaced, {});
      Origins Result = call(Operands);
      forgetPermutation();
      return Result;
    }
    if (hookOf(*Callee)) {
      followHook(*Call);
      return {};
    }
  }
  if (const auto *Field = dyn_cast<ExtractValueInst>(&I))
    if (auto *Struct = dyn_cast<StructType>(I.getOperand(0)->getType()))
      return slice(
          Operands[0],
          Layout.getStructLayout(Struct)->getElementOffset(*Field->idx_begin()),
          Layout.getTypeStoreSize(I.getType()));
  if (isa<CastInst>(I))
    return Operands[0];

  SmallVector<Origin, 3> From;
  for (Origins &Each : Operands)
    From.push_back(Each[0]);
  const auto *Mask = I.getOpcode() == Instruction::Xor
                         ? dyn_cast<ConstantInt>(I.getOperand(1))
                         : nullptr;
  if (From.empty() || !(isNegation(I) || (Mask && Mask->getBitWidth() == 1)))
    return {{0, computed(I, From)}};
  Origin Opposite = Mask ? From.front() : From.back();
  Opposite.Negated = !Opposite.Negated;
  return moved({{0, Opposite}}, I);
}

Origins Replay::call(ArrayRef<Origins> Arguments) {
  Registers R;
  const BasicBlock *From = nullptr;
  while (std::optional<Event> Visit = take(Event::Visits)) {
    const BasicBlock *Block = Run.blockNumbered(Visit->At);
    const Instruction *Jump = From ? From->getTerminator() : nullptr;
    if (!Jump) {
      for (auto [Name, Given] : zip(Block->getParent()->args(), Arguments))
        R[&Name] = Given;
    } else if (Jump->getNumSuccessors() > 1 && isUsersCode(*Jump)) {
      Origin Condition = originsOf(Jump->getOperand(0), R)[0];
      unsigned Outcome = 0;
      while (Jump->getSuccessor(Outcome) != Block)
        ++Outcome;
      if (Condition.Varies)
        Tests.push_back(
            {Condition,
             Condition.IsComputed ? Condition.Where : Jump->getDebugLoc().get(),
             Outcome, isa<SwitchInst>(Jump)});
    }
    SmallVector<std::pair<const Value *, Origins>> Phis;
    for (const PHINode &Phi : Block->phis())
      Phis.emplace_back(
          &Phi,
          moved(originsOf(Phi.getIncomingValueForBlock(From), R),
                // A value that only goes round a loop was not moved there.
                isa<PHINode>(Phi.getIncomingValueForBlock(From))
                    ? static_cast<const Instruction &>(Phi)
                    : *Jump));
    for (auto &[Name, Value] : Phis)
      R[Name] = std::move(Value);
    for (const Instruction &I :
         make_range(Block->getFirstNonPHIIt(), Block->end())) {
      if (const auto *Return = dyn_cast<ReturnInst>(&I)) {
        const Value *Result = Return->getReturnValue();
        if (!Result)
          return {};
        return isa<PHINode>(Result) ? R.lookup(Result)
                                    : moved(originsOf(Result, R), I);
      }
      if (!I.isTerminator()) {
        Origins Result = execute(I, R);
        R[&I] = std::move(Result);
      }
    }
    From = Block;
  }
  return {};
}

/// The first tests, of which one may be null, at which the runs go apart.
static std::pair<const Test *, const Test *> firstParting(ArrayRef<Test> A,
                                                          ArrayRef<Test> B) {
  DenseSet<size_t> Asked[2];
  auto IsAskedIn = [&](const Test &T, ArrayRef<Test> Rest, unsigned Side) {
    return Asked[Side].contains(T.Condition.Formula >> 1) ||
           any_of(Rest.take_front(TestsAhead), [&](const Test &Its) {
             return Its.Condition.Formula == T.Condition.Formula;
           });
  };
  auto Skip = [&](ArrayRef<Test> &Rest, unsigned Side) {
    Asked[Side].insert(Rest.front().Condition.Formula >> 1);
    Rest = Rest.drop_front();
  };
  // One question with opposite outcomes is harmless if the arms are exchanged
  // too, and then the runs go on alike.
  std::pair<const Test *, const Test *> Suspect;
  while (!A.empty() || !B.empty()) {
    bool AreBoth = !A.empty() && !B.empty();
    if (AreBoth && A[0].Condition.Formula == B[0].Condition.Formula) {
      Suspect = {};
      if (A[0].Outcome != B[0].Outcome && !A[0].IsSwitch)
        Suspect = {A.data(), B.data()};
    } else if (Suspect.first) {
      break;
    } else if (!A.empty() && IsAskedIn(A[0], B, 1)) {
      Skip(A, 0);
      continue;
    } else if (!B.empty() && IsAskedIn(B[0], A, 0)) {
      Skip(B, 1);
      continue;
    } else if (!AreBoth || A[0].Outcome != B[0].Outcome) {
      return {A.empty() ? nullptr : A.data(), B.empty() ? nullptr : B.data()};
    }
    Skip(A, 0);
    Skip(B, 1);
  }
  return Suspect;
}

void locateDifference(const Runner &Original, const Runner &Other,
                      std::optional<Parting> At, Counterexample &Found) {
  auto [First, Second] = At.value_or(Parting());
  Replay A(Original, First ? First->Moment : SIZE_MAX);
  Replay B(Other, Second ? Second->Moment : SIZE_MAX);
  auto Describe = [](const Replay &Run, const Observation *O, const Test *Parts,
                     Behavior &Into) {
    if (O && O->Type)
      Into.ComputedAt = placeOf(Run.placeOf(O->At));
    if (O && Into.ComputedAt.empty() &&
        (O->Site || (O->Type && O->How != Machine::Seen::AtTheEnd)))
      Into.ComputedAt = placeOf(Run.LastCall);
    if (Parts)
      Into.PartsAt = placeOf(Parts->Where);
    if (Parts && !Parts->IsSwitch)
      Into.TestHolds = !Parts->Outcome;
  };
  auto [Own, Its] = firstParting(A.Tests, B.Tests);
  Describe(A, Second ? First : nullptr, Own, Found.Original);
  Describe(B, Second, Its, Found.Other);
}

} // namespace symflat::check
