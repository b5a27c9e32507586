//===- Executor.cpp - Running a program on unknowns -----------------------===//

#include "Proof/Executor.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace symflat::check {

static constexpr uint64_t MostBlocks = 200'000;
static constexpr size_t MostNestedCalls = 200;
/// A loop that counts further than this is as good as one without a limit.
static constexpr int64_t LongestFixedCount = 4096;

Executor::Executor(Stage &On, const Program &Code, RoundLimits Most)
    : SymbolicMemory(On.Inputs, Code, On.S, On.Search), On(On), Most(Most) {
  enter(*Code.Main, nullptr, nullptr);
}

PathEnd Executor::run() {
  while (true)
    if (auto Stop = resume(); auto *End = std::get_if<PathEnd>(&Stop))
      return *End;
}

std::variant<Pause, PathEnd> Executor::resume() {
  try {
    while (!Stack.empty())
      if (std::optional<Pause> At = step())
        return *At;
    return PathEnd{Ending::Returned};
  } catch (const PathEnd &End) {
    return End;
  }
}

void Executor::goRound(Rounds &Loop, unsigned Bound) {
  Loop.Count +=
      std::exchange(Loop.Decisions, Search.Decisions) != Search.Decisions;
  if (Loop.Count > Bound)
    stop({Ending::Endless, "loops for longer than the original"});
}

void Executor::jumpBack(uint64_t Number, Frame &Current) {
  Rounds &Loop = Current.Loops[Number];
  const LoopFacts *Facts = Code.Repeats.loopAt(Code.Repeats.Jumps[Number]);
  std::optional<int64_t> Gap;
  // A continue may jump back before the test at the end has ever been made.
  if (Facts && Facts->Test && Current.Values.has(*Facts->Test)) {
    Sum Left = Current.Values.integer(Facts->limit()) -
               Current.Values.integer(Facts->counted());
    if (std::optional<unsigned> Slot = S.slotBehind(Left))
      On.Limits.insert(*Slot);
    if (Left.isConstant() && Left.Constant.abs().ule(LongestFixedCount))
      Gap = Left.Constant.getSExtValue();
  }
  bool IsFixed = Gap && std::exchange(Loop.Gap, Gap) != Gap;
  goRound(Loop, IsFixed ? Most.Fixed : Most.Open);
}

bool Executor::require(const z3::expr &Holds) {
  z3::expr Needed = S.L.either(S.L.negation(Guard), Holds);
  if (Code.Plays != Program::Other)
    return Search.assume(Needed);
  std::optional<bool> Passes = Search.known(Needed);
  if (!Passes)
    Obligation = S.L.both(Obligation, Needed);
  return Passes != false;
}

void Executor::check(const z3::expr &Holds, uint64_t Index) {
  const auto &[How, Why] = Code.Checks[Index];
  std::optional<bool> Passes = Search.known(Holds);
  if (!isExempt(How))
    Passes = Search.decide(Holds);
  else if (!Passes)
    Passes = require(Holds);
  if (!*Passes)
    stop({How, Why});
}

uint64_t Executor::raise() {
  static const Shape Choice{Shape::Integer, 4, 16};
  std::optional<ReplyKey> Key = throwKey();
  if (!Key)
    return 0;
  unsigned Before = Search.Decisions;
  uint64_t Kind =
      pin(std::get<Sum>(S.reply(*Key, Choice)), 0, Inputs.ExceptionKinds);
  // That a call returns does not make a loop depend on the input.
  if (!Kind)
    Search.Decisions = Before;
  return Kind;
}

void Executor::derive(const Sum &Pointer) {
  forEachTarget(Pointer, [&](const Sum &Target) {
    unsigned Index = regionOf(constantPart(Target));
    if (!hasKnownSize(Index))
      return;
    z3::expr Inside = Span{0, Regions[Index].Size + 1}.contains(
        S, Target - Sum(addressOf(Index)));
    Strays = S.L.either(Strays,
                        S.L.both(S.L.both(Guard, S.Ints.equal(Pointer, Target)),
                                 S.L.negation(Inside)));
  });
}

void Executor::probe(const z3::expr &IsNear, const Sum &Far) {
  const unsigned Index =
      S.Layout ? regionOf(constantPart(decideTarget(Far))) : 0;
  if (S.Layout && S.Layout->isEndless(Index))
    return;
  // To leave an object of known size is undefined, which needs no fork.
  if (!(Index && hasKnownSize(Index) ? require(IsNear) : Search.decide(IsNear)))
    stop(badAccess(resolve(Far)));
}

Datum Executor::compute(Instruction &I, Registers &R) {
  // A region is told by the constant part of an address alone.
  if (S.Layout && isa<GetElementPtrInst>(I)) {
    Datum Result = R.compute(I);
    Sum Step = std::get<Sum>(Result) - R.integer(I.getOperand(0));
    if (Step.Constant.abs().ugt(addressOf(1) / 8))
      unsupported("uses a very large subscript");
    return Result;
  }
  // Hook::Relate has decided where two pointers point, unless one is null.
  auto *Test = dyn_cast<ICmpInst>(&I);
  if (!Test || !Test->isEquality() ||
      !I.getOperand(0)->getType()->isPointerTy() ||
      (!S.Layout && any_of(I.operands(), IsaPred<Constant>)))
    return R.compute(I);
  Sum A = decideTarget(R.integer(I.getOperand(0)));
  Sum B = decideTarget(R.integer(I.getOperand(1)));
  auto IsUnknown = [&](const Sum &P, unsigned Operand) {
    return !P.isConstant() && !regionOf(constantPart(P)) &&
           !isNullable(R.integer(I.getOperand(Operand)));
  };
  z3::expr Equal = S.Ints.equal(A, B);
  // No subscript leads from one region to another, or to null.
  if (S.Layout && regionOf(constantPart(A)) != regionOf(constantPart(B))) {
    if (IsUnknown(A, 0) || IsUnknown(B, 1))
      unsupported("uses a pointer of unknown origin");
    Equal = S.L.truth(false);
  }
  return Test->getPredicate() == CmpInst::ICMP_EQ ? Equal : S.L.negation(Equal);
}

void Executor::hook(Hook Which, CallInst &Call, Frame &Current) {
  Registers &R = Current.Values;
  auto Operand = [&](unsigned I) { return R.integer(Call.getArgOperand(I)); };
  auto Pointer = [&](unsigned I) { return resolve(Operand(I)); };
  auto Fixed = [&](unsigned I) {
    Sum Value = Operand(I);
    if (!Value.isConstant())
      unsupported("allocates memory of varying size");
    return Value.Constant.getLimitedValue();
  };
  switch (Which) {
  case Hook::Check:
    return check(R.condition(Call.getArgOperand(0)), Fixed(1));
  case Hook::Loop:
    return jumpBack(Fixed(0), Current);
  case Hook::Enter:
    return enterFunction();
  case Hook::Leave:
    return leaveFunction();
  case Hook::Allocate:
    return R.set(Call, Sum(addLocal(*Code.Locals[Fixed(0)], Fixed(1))));
  case Hook::Scope:
    return scope(Pointer(0), Fixed(1));
  case Hook::Relate:
    return relatePointers(Operand(0), Operand(1), Fixed(2));
  case Hook::Copy:
  case Hook::Move:
    return copy(Operand(0), Operand(1), Operand(2), Which == Hook::Move);
  case Hook::Fill:
    return fill(Operand(0), Operand(1), Operand(2));
  case Hook::Probe:
    return probe(R.condition(Call.getArgOperand(0)), Operand(1));
  case Hook::Derive:
    return derive(Operand(0));
  case Hook::Outside:
    requireCertainty();
    return callOutside(Code.Sites[Fixed(0)], Pointer(1), Pointer(2));
  case Hook::Raise: {
    uint64_t Kind = raise();
    if (!Kind && Fixed(0))
      exitInCall();
    return R.set(Call, Sum(Kind));
  }
  case Hook::Escape:
    requireCertainty();
    escape();
  case Hook::IsShared:
    return R.set(Call, S.L.truth(false));
  case Hook::Begin:
  case Hook::Resize:
  case Hook::Release:
  case Hook::Visit:
  case Hook::Access:
  case Hook::Count:
    llvm_unreachable("only in code for the runner");
  }
}

void Executor::execute(Instruction &I, Frame &Current) {
  Registers &R = Current.Values;
  if (I.isVolatile())
    unsupported("uses volatile memory");
  if (Value *Pointer = getLoadStorePointerOperand(&I)) {
    // Other threads rely on the atomic accesses, so both must have the same.
    if (I.isAtomic()) {
      requireCertainty();
      auto *Load = dyn_cast<LoadInst>(&I);
      Sights.push_back({I.getOpcodeName()});
      Sights.push_back({toIRString(Load ? Load->getOrdering()
                                        : cast<StoreInst>(I).getOrdering())});
    }
    uint64_t Size =
        Code.IR->getDataLayout().getTypeStoreSize(getLoadStoreType(&I));
    if (auto *Load = dyn_cast<LoadInst>(&I))
      return R.set(I, load(R.integer(Pointer), Size, toleratesUnset(*Load)));
    // The unit of a bit-field may take in padding, which it leaves as it was.
    bool IsWhole = !I.getOperand(0)->getName().starts_with("bf.");
    return store(R.integer(Pointer), Size, R.bytes(I.getOperand(0)), IsWhole);
  }
  auto *Call = dyn_cast<CallInst>(&I);
  Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  if (std::optional<Hook> Which = Callee ? hookOf(*Callee) : std::nullopt)
    return hook(*Which, *Call, Current);
  if (Callee && !Callee->isDeclaration())
    return call(*Call, Current);
  R.set(I, compute(I, R));
}

void Executor::execute(BasicBlock &Block, Frame &Current) {
  if (++Steps > MostBlocks)
    unsupported("runs for too long");
  Search.checkTime();
  for (Instruction &I : make_range(Block.getFirstNonPHIIt(),
                                   Block.getTerminator()->getIterator()))
    execute(I, Current);
}

void Executor::enter(Function &F, CallInst *Call, Frame *Caller) {
  Search.checkTime();
  if (Stack.size() > MostNestedCalls)
    unsupported("nests calls too deeply");
  Frame New{Registers(S, Search, On.Memo, Code.IR->getDataLayout()),
            F.getEntryBlock().begin()};
  if (auto Found = Recursions.find(&F); Found != Recursions.end()) {
    requireCertainty();
    New.Outer = Found->second;
    goRound(Found->second, Most.Open);
  }
  for (Argument &Name : F.args())
    New.Values.set(Name,
                   Caller->Values.get(Call->getArgOperand(Name.getArgNo())));
  Recursions.try_emplace(&F);
  Stack.push_back(std::move(New));
}

void Executor::leave() {
  Frame &Done = Stack.back();
  const Function *F = Done.Next->getFunction();
  if (Done.Outer)
    Recursions[F] = *Done.Outer;
  else
    Recursions.erase(F);
  Datum Result = std::move(*Done.Result);
  Stack.pop_back();
  if (!Stack.empty())
    Stack.back().Values.set(*Stack.back().Next++, std::move(Result));
}

void Executor::call(CallInst &Call, Frame &Current) {
  size_t Depth = Stack.size();
  SaveAndRestore Place(Current.Next, Call.getIterator());
  try {
    enter(*Call.getCalledFunction(), &Call, &Current);
    while (Stack.size() != Depth)
      step();
  } catch (...) {
    for (; Stack.size() != Depth; Stack.pop_back())
      if (!Stack.back().Outer)
        Recursions.erase(Stack.back().Next->getFunction());
    throw;
  }
}

std::optional<Pause> Executor::jump(Frame &Current) {
  if (++Steps > MostBlocks)
    unsupported("runs for too long");
  Search.checkTime();
  BasicBlock *From = Current.Next->getParent();
  BasicBlock *To = takeAll(*From, Current);
  To = To ? To : follow(*From, Current);
  Current.Next = To->getFirstNonPHIIt();
  const LoopFacts *Loop = Code.Repeats.loopAt(To);
  if (!Loop)
    return std::nullopt;
  if (Loop->Blocks.contains(From))
    return Pause{Pause::RepeatsLoop, To};
  // An inner loop begins to count anew, unless a bound is what ends the proof.
  std::erase_if(Current.Loops, [&](const auto &Entry) {
    return Code.Repeats.Jumps[Entry.first] == To &&
           (Entry.second.Gap || S.Layout);
  });
  return Pause{Pause::EntersLoop, To};
}

std::optional<Pause> Executor::step() {
  Frame &Current = Stack.back();
  Instruction &I = *Current.Next;
  if (Current.Result) {
    leave();
  } else if (auto *Return = dyn_cast<ReturnInst>(&I)) {
    Value *Result = Return->getReturnValue();
    Current.Result = Result ? Current.Values.get(Result) : Cells();
    if (Code.Repeats.Recursive.contains(I.getFunction()))
      return Pause{Pause::LeavesRecursion, I.getFunction()};
  } else if (I.isTerminator()) {
    return jump(Current);
  } else if (auto *Call = dyn_cast<CallInst>(&I);
             Call && Call->getCalledFunction() &&
             !Call->getCalledFunction()->isDeclaration()) {
    enter(*Call->getCalledFunction(), Call, &Current);
    if (Code.Repeats.Recursive.contains(Call->getCalledFunction()))
      return Pause{Pause::EntersRecursion, Call->getCalledFunction()};
  } else {
    execute(I, Current);
    ++Current.Next;
  }
  return std::nullopt;
}

static z3::expr agree(Symbols &S, const Sight &A, const Sight &B, bool Exact) {
  if (A.Mark != B.Mark || (A.Value && !B.Value))
    return S.L.truth(false);
  if (!A.Value)
    return S.L.truth(true);
  return refines(S, {*A.Value, A.OnlyIf.value_or(S.L.truth(true))},
                 {*B.Value, B.OnlyIf.value_or(S.L.truth(true))},
                 Exact || A.FeedsBack);
}

z3::expr agreement(Symbols &S, const Executor &Original, const Executor &Other,
                   bool Exact) {
  z3::expr All =
      S.L.both(S.L.both(Other.Obligation, S.L.either(S.L.negation(Other.Strays),
                                                     Original.Strays)),
               S.L.truth(Original.Sights.size() == Other.Sights.size()));
  for (auto [A, B] : zip(Original.Sights, Other.Sights))
    All = S.L.both(All, agree(S, A, B, Exact));
  return All;
}

} // namespace symflat::check
